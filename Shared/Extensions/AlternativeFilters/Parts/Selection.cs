using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>Replaces poor particles by exact copies of good ones, with all that a filter keeps for each.</summary>
internal sealed class Selection(ParticleCloud cloud)
{
    /// <summary>The effective sample size at the last <see cref="Normalise"/>.</summary>
    public int Effective;

    // A particle this far behind has no weight even after tempering, and nothing can overflow.
    private const int MaxNegLog = 1 << 24;

    private readonly ParticleCloud _cloud = cloud;
    private int[][] _rows = new[] { cloud.X, cloud.Y, cloud.U, cloud.V, cloud.Mode };
    private long _total;

    /// <summary>Has copies inherit a value of their parent's. Only start-up code may call this.</summary>
    public int[] Carry(int[] row)
    {
        int[][] rows = new int[_rows.Length + 1][];
        for (int k = 0; k < rows.Length; k++)
        {
            rows[k] = k < _rows.Length ? _rows[k] : row;
        }

        _rows = rows;
        return row;
    }

    /// <summary>Makes the least negative log weight 0, and halves the others <paramref name="halvings"/> times.</summary>
    public void Normalise(int halvings)
    {
        int[] negLogs = _cloud.NegLogWeight;
        int[] weights = ParticleCloud.Weights;
        int min = Min(negLogs);
        long total = 0, squares = 0;
        for (int i = 0; i < negLogs.Length; i++)
        {
            int negLog = (negLogs[i] - min) >> halvings;
            negLogs[i] = negLog < MaxNegLog ? negLog : MaxNegLog;
            if (negLog < ParticleCloud.NegLogLimit)
            {
                long weight = weights[negLog >> ParticleCloud.NegLogShift];
                total += weight;
                squares += weight * weight;
            }
        }

        _cloud.MinNegLogWeight = 0;
        _total = total;
        Effective = (int)(total / (squares / total));
    }

    /// <summary>Systematic resampling by the weights that <see cref="Normalise"/> left.</summary>
    public void Resample(SeededRandom random)
    {
        int copies = SystematicResampler.Select(_cloud, _total, random.Below(_total));
        Copy(copies, copies);
    }

    /// <summary>
    /// Sorting selection (Vemula 6.4.2): the <paramref name="count"/> particles of least cost stay, with any that tie with
    /// the last of them, and take the others' places in turn.
    /// </summary>
    public void KeepBest(int count)
    {
        int[] negLogs = _cloud.NegLogWeight;
        int[] parents = _cloud.Scratch;
        int limit = ValueAtRank(count - 1);
        int kept = 0, replaced = 0;
        for (int i = 0; i < negLogs.Length; i++)
        {
            if (negLogs[i] <= limit)
            {
                parents[kept++] = i;
            }
            else
            {
                negLogs[replaced++] = i;
            }
        }

        Copy(replaced, kept);
    }

    public static int Min(int[] values)
    {
        int min = int.MaxValue;
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] < min)
            {
                min = values[i];
            }
        }

        return min;
    }

    /// <summary>
    /// The entry of the negative log weights that sorting would put at an index, by quickselect in the scratch.
    /// </summary>
    public int ValueAtRank(int index)
    {
        int[] values = _cloud.Scratch;
        System.Array.Copy(_cloud.NegLogWeight, values, values.Length);
        int low = 0, high = values.Length - 1;
        while (low < high)
        {
            int pivot = values[index];
            int up = low, down = high;
            while (up <= down)
            {
                while (values[up] < pivot)
                {
                    up++;
                }

                while (values[down] > pivot)
                {
                    down--;
                }

                if (up <= down)
                {
                    int value = values[up];
                    values[up++] = values[down];
                    values[down--] = value;
                }
            }

            low = down < index ? up : low;
            high = index < up ? down : high;
        }

        return values[index];
    }

    /// <summary>The particles to replace are listed over the negative log weights, and the parents in the scratch.</summary>
    private void Copy(int copies, int parentCount)
    {
        int[] targets = _cloud.NegLogWeight;
        int[] parents = _cloud.Scratch;
        for (int i = parentCount; i < copies; i++)
        {
            parents[i] = parents[i - parentCount];
        }

        for (int k = 0; k < _rows.Length; k++)
        {
            int[] row = _rows[k];
            int i = copies;
            while (i != 0)
            {
                row[targets[--i]] = row[parents[i]];
            }
        }

        _cloud.EqualiseWeights();
    }
}
