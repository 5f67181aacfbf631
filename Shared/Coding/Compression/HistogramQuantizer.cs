using System;
using NanoMote.Numerics;

namespace NanoMote.Coding;

/// <summary>
/// Makes bins for a sensor's readings, and a Huffman code for them, from the readings that particles expect (Ing 4.2). The
/// histogram is spread by the sensor's noise, and one more symbol, the escape, stands for whatever is in no bin.
/// Values are in 256ths of the standard deviation that the caller expects, from the mean that it expects.
/// </summary>
internal sealed class HistogramQuantizer
{
    /// <summary>The bins cover 3.375 standard deviations either way, which is 99.9 % of a normal distribution.</summary>
    public const int ReachQ8 = 864;

    // The histogram's resolution and the iterations for Lloyd-Max bins. Neither is derived; more cost instructions.
    private const int LloydCellsPerBin = 4;
    private const int LloydRounds = 3;

    public readonly HuffmanCode Code;

    /// <summary>Bin b runs from edge b up to edge b + 1.</summary>
    public readonly int[] EdgesQ8;

    /// <summary>The number of bins in the present code, and so the escape's symbol.</summary>
    public int Escape;

    private readonly int _bins;
    private readonly int[] _counts;
    private readonly int[] _cells;
    private readonly int[] _weights;

    // The first cell of each bin.
    private readonly int[] _firstCells;

    /// <param name="bins">From 2 to 32.</param>
    /// <param name="lloydMax">Whether the bins are moved to give the least squared error, or are all of one width.</param>
    public HistogramQuantizer(int bins, bool lloydMax)
    {
        _bins = bins;
        _counts = new int[lloydMax ? bins * LloydCellsPerBin : bins];
        _cells = new int[_counts.Length];
        _weights = new int[bins + 1];
        _firstCells = new int[bins + 1];
        EdgesQ8 = new int[bins + 1];
        Code = new HuffmanCode(bins + 1);
    }

    /// <summary>Builds the bins and the code from up to 256 expected values and the noise's standard deviation.</summary>
    public void Build(int[] expectedQ8, int count, int noiseQ8)
    {
        Count(expectedQ8, count);
        Spread(noiseQ8);
        Divide();
    }

    /// <summary>Builds them for values that are normally distributed.</summary>
    public void BuildNormal()
    {
        int cells = _cells.Length;
        for (int cell = 0; cell < cells; cell++)
        {
            int middleQ8 = ReachQ8 * ((2 * cell) + 1 - cells) / cells;
            _cells[cell] = (int)Fixed.Exp(1 << 12, -middleQ8 * middleQ8 / 2);
        }

        Divide();
    }

    /// <summary>Builds the code for a sensor that reads only 0 or 1, from how many particles expect each.</summary>
    public void BuildBinary(int zeros, int ones)
    {
        _weights[0] = zeros;
        _weights[1] = ones;
        _weights[2] = 0;
        Finish(2);
    }

    /// <summary>The bin of a value, or the escape.</summary>
    public int BinOf(long valueQ8)
    {
        int[] edges = EdgesQ8;

        // From the middle outwards, since most values are there.
        int bins = _bins;
        int bin = bins >> 1;
        while (valueQ8 < edges[bin])
        {
            if (--bin < 0)
            {
                return bins;
            }
        }

        while (bin < bins && valueQ8 >= edges[bin + 1])
        {
            bin++;
        }

        return bin;
    }

    /// <summary>Shares the cells out among the bins, and builds the code.</summary>
    private void Divide()
    {
        int cells = _cells.Length;
        for (int bin = 0; bin <= _bins; bin++)
        {
            _firstCells[bin] = bin * cells / _bins;
        }

        if (cells != _bins)
        {
            Compand();
            for (int round = 0; round < LloydRounds; round++)
            {
                MoveEdges();
            }
        }

        for (int bin = 0; bin <= _bins; bin++)
        {
            EdgesQ8[bin] = (2 * ReachQ8 * _firstCells[bin] / cells) - ReachQ8;
            _weights[bin] = bin == _bins ? 0 : Sum(_firstCells[bin], _firstCells[bin + 1], false);
        }

        Finish(_bins);
    }

    private void Count(int[] expectedQ8, int count)
    {
        int[] counts = _counts;
        int cells = counts.Length;
        Array.Clear(counts, 0, cells);
        while (count != 0)
        {
            int cell = (expectedQ8[--count] + ReachQ8) * cells / (2 * ReachQ8);
            cell = cell < 0 ? 0 : cell < cells ? cell : cells - 1;
            counts[cell] = counts[cell] + 1;
        }
    }

    /// <summary>Convolves the counts with the noise. It is taken as at least a third of a bin, since particles are few.</summary>
    private void Spread(long noiseQ8)
    {
        int[] counts = _counts;
        int[] spread = _cells;
        int cells = spread.Length;
        long cellQ8 = 2 * ReachQ8 / cells;
        noiseQ8 = Fixed.Max(noiseQ8, 2 * ReachQ8 / (3 * _bins));

        // The taps are q^(j^2), and each is the last times q^(2j - 1).
        int ratioQ12 = (int)Fixed.Exp(1 << 12, (int)(-((cellQ8 * cellQ8) << 15) / (noiseQ8 * noiseQ8)));
        int squareQ12 = (ratioQ12 * ratioQ12) >> 12;
        Array.Clear(spread, 0, cells);
        for (int cell = 0; cell < cells; cell++)
        {
            int tap = counts[cell] << 6;
            spread[cell] = spread[cell] + tap;
            int factorQ12 = ratioQ12;
            for (int j = 1; (tap = (tap * factorQ12) >> 12) != 0; j++)
            {
                if (cell >= j)
                {
                    spread[cell - j] = spread[cell - j] + tap;
                }

                if (cell + j < cells)
                {
                    spread[cell + j] = spread[cell + j] + tap;
                }

                factorQ12 = (factorQ12 * squareQ12) >> 12;
            }
        }
    }

    /// <summary>Gives each bin an equal share of the density's root, as a start for the slow Lloyd-Max iteration.</summary>
    private void Compand()
    {
        int[] roots = _counts;
        int total = 0;
        for (int cell = 0; cell < roots.Length; cell++)
        {
            total += roots[cell] = Fixed.Sqrt(_cells[cell] << 4) + 4;
        }

        int end = 0;
        int reached = 0;
        for (int bin = 1; bin < _bins; bin++)
        {
            do
            {
                reached += roots[end++];
            }
            while (roots.Length - end > _bins - bin && reached + (roots[end] >> 1) < total * bin / _bins);
            _firstCells[bin] = end;
        }
    }

    /// <summary>One Lloyd-Max iteration: each edge goes midway between its bins' centroids, leaving no bin empty.</summary>
    private void MoveEdges()
    {
        int[] first = _firstCells;
        int belowQ4 = CentroidQ4(0);
        for (int bin = 1; bin < _bins; bin++)
        {
            int aboveQ4 = CentroidQ4(bin);
            first[bin] = (int)Fixed.Clamp((belowQ4 + aboveQ4 + 16) >> 5, first[bin - 1] + 1, first[bin + 1] - 1);
            belowQ4 = aboveQ4;
        }
    }

    private int CentroidQ4(int bin)
    {
        int start = _firstCells[bin];
        int end = _firstCells[bin + 1];
        int weight = Sum(start, end, false);
        return weight == 0 ? (start + end) << 3 : (int)(((long)Sum(start, end, true) << 4) / weight) + 8;
    }

    private int Sum(int start, int end, bool timesIndex)
    {
        int sum = 0;
        for (int cell = start; cell < end; cell++)
        {
            sum += timesIndex ? cell * _cells[cell] : _cells[cell];
        }

        return sum;
    }

    /// <summary>Scales the weights to a sum of about 4096, gives each symbol at least 16, and builds the code.</summary>
    private void Finish(int bins)
    {
        long total = 1;
        for (int bin = 0; bin < bins; bin++)
        {
            total += _weights[bin];
        }

        for (int bin = 0; bin <= bins; bin++)
        {
            _weights[bin] = (int)(((long)_weights[bin] << 12) / total) + 16;
        }

        Escape = bins;
        Code.Build(_weights, bins + 1);
    }
}
