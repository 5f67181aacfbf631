using NanoMote.Coding;
using NanoMote.Estimation;

namespace NanoMote.Leaders;

/// <summary>
/// A vector's readings, a row for each active sensor, as every leader must have them: after quantizing. It writes and reads
/// any set of rows, which is given as a mask with bit n for the sensor in slot n.
/// </summary>
internal sealed class VectorTable
{
    // A cell's code is one of these, or its bin in bits 0 to 5, the number of its plain bits in 6 to 9, and those from bit 10.
    private const int Silent = -1;
    private const int Unquantized = -2;
    private const int Escaped = -3;

    // On the air, an age is in 32nds of a step, and a value outside the bins has an Exp-Golomb code of this order.
    private const int AgeBits = 5;
    private const int ValueOrder = 11;

    /// <summary>The rows that are filled.</summary>
    public int Rows;

    private readonly ProtocolContext _context;
    private readonly SensorSelector _chosen;
    private readonly Forecast _forecast;
    private readonly Codebook _book;
    private readonly int _stride;
    private readonly int[] _codes;
    private readonly int[] _values;
    private readonly int[] _slacks;
    private readonly int[] _agesQ8;
    private int _rowsWithAges;
    private long _radius;

    public VectorTable(ProtocolContext context, SensorSelector chosen, Forecast forecast)
    {
        _context = context;
        _chosen = chosen;
        _forecast = forecast;
        _book = new Codebook(forecast, context.Known.Sensors, context.Config.Exchange);
        _stride = context.Time.VectorSteps;
        int cells = context.Time.Slots * _stride;
        _codes = new int[cells];
        _values = new int[cells];
        _slacks = new int[cells];
        _agesQ8 = new int[cells];
    }

    /// <summary>Empties the table for the sensors that have just been chosen.</summary>
    public void Clear()
    {
        Rows = _rowsWithAges = 0;
        _radius = _chosen.Radius();
    }

    /// <summary>Fills rows with the leader's own samples after a step. Only <see cref="Write"/> quantizes them.</summary>
    public void Load(int rows, SampleLog log, int start)
    {
        for (int slot = 0; slot < _chosen.Count; slot++)
        {
            if (((rows >> slot) & 1) != 0)
            {
                LoadRow(slot, log.Samples, log.IndexOf(_chosen.Chosen[slot], start + 1));
            }
        }

        Rows |= rows;
    }

    public void Write(BitWriter bits, int rows)
    {
        bool hasAges = (rows & _rowsWithAges) != 0;
        bits.WriteFlag(hasAges);
        for (int slot = 0; slot < _chosen.Count; slot++)
        {
            if (((rows >> slot) & 1) != 0)
            {
                WriteRow(bits, slot, hasAges);
            }
        }
    }

    /// <summary>Reads the rest of a body. Rows that are filled already stay as they are.</summary>
    public bool TryRead(BitReader bits, int rows)
    {
        bool hasAges = bits.ReadFlag();
        for (int slot = 0; slot < _chosen.Count && !bits.Failed; slot++)
        {
            if (((rows >> slot) & 1) != 0)
            {
                ReadRow(bits, slot, hasAges);
            }
        }

        if (!bits.EndedCleanly())
        {
            return false;
        }

        _rowsWithAges |= hasAges ? rows : 0;
        Rows |= rows;
        return true;
    }

    /// <summary>Gives the readings of a step of the vector, counted from 0. Each has its bin's width as extra noise.</summary>
    public void Fill(ReadingSet readings, int step)
    {
        readings.Clear();
        SensorTable sensors = _context.Known.Sensors;
        int[] chosen = _chosen.Chosen, codes = _codes;
        int count = 0;
        for (int rows = Rows, slot = 0, cell = step; rows != 0; rows = (rows >> 1) & int.MaxValue, slot++, cell += _stride)
        {
            if ((rows & 1) != 0 && codes[cell] != Silent)
            {
                readings.Put(count, sensors, chosen[slot], _values[cell], _agesQ8[cell]);
                readings.Items[count++].Slack = _slacks[cell];
            }
        }
    }

    private void LoadRow(int slot, long[] samples, int first)
    {
        int sensor = _chosen.Chosen[slot];
        for (int step = 0, cell = slot * _stride; step < _forecast.Steps; step++, cell++)
        {
            long sample = first < 0 ? Sample.None : samples[first + step];
            if (sample == Sample.None)
            {
                _codes[cell] = Silent;
                continue;
            }

            _codes[cell] = Unquantized;
            _values[cell] = _context.ValueOf(sensor, sample);
            int ageQ8 = (Sample.AgeQ8(sample) + 4) & ~7;
            _agesQ8[cell] = ageQ8 < Units.StepQ8 ? ageQ8 : Units.StepQ8 - 8;
            if (ageQ8 != 0)
            {
                _rowsWithAges |= 1 << slot;
            }
        }
    }

    private void Quantize(int cell, int step)
    {
        Codebook book = _book;
        book.Centre(step, _agesQ8[cell]);
        int bin = book.BinOf(_values[cell]);
        if (bin == book.Quantizer.Escape)
        {
            _codes[cell] = Escaped;
            _slacks[cell] = 0;
        }
        else
        {
            book.Open(bin);
            Store(cell, bin, book.FineBits == 0 ? 0 : book.PartOf(_values[cell]));
        }
    }

    private void WriteRow(BitWriter bits, int slot, bool hasAges)
    {
        int sensor = _chosen.Chosen[slot];
        _book.Build(sensor, _radius);
        HistogramQuantizer quantizer = _book.Quantizer;
        int[] codes = _codes;
        for (int step = 1, steps = _forecast.Steps, cell = slot * _stride; step <= steps; step++, cell++)
        {
            if (codes[cell] == Unquantized)
            {
                Quantize(cell, step);
            }

            int code = codes[cell];
            if (code >= 0)
            {
                quantizer.Code.Write(bits, code & 63);
            }
            else
            {
                quantizer.Code.Write(bits, quantizer.Escape);
                bits.WriteFlag(code == Escaped);
            }

            if (hasAges && code != Silent)
            {
                bits.Write(_agesQ8[cell] >> 3, AgeBits);
            }

            if (code >= 64)
            {
                bits.Write(code >> 10, (code >> 6) & 15);
            }
            else if (code == Escaped)
            {
                long sample = _context.SampleOf(sensor, _values[cell], 0);
                bits.WriteSigned(Sample.Value(sample), ValueOrder);
                _values[cell] = _context.ValueOf(sensor, sample);
            }
        }
    }

    private void ReadRow(BitReader bits, int slot, bool hasAges)
    {
        int sensor = _chosen.Chosen[slot];
        bool isNew = ((Rows >> slot) & 1) == 0;
        Codebook book = _book;
        book.Build(sensor, _radius);
        HuffmanCode huffman = book.Quantizer.Code;
        int escape = book.Quantizer.Escape;
        for (int step = 1, steps = _forecast.Steps, cell = slot * _stride; step <= steps; step++, cell++)
        {
            int bin = huffman.Read(bits);
            bool isSilent = bin == escape && !bits.ReadFlag();
            int ageQ8 = hasAges && !isSilent ? bits.Read(AgeBits) << 3 : 0;
            if (bin != escape)
            {
                book.Centre(step, ageQ8);
                book.Open(bin);
                int part = book.FineBits == 0 ? 0 : bits.Read(book.FineBits);
                if (isNew)
                {
                    _agesQ8[cell] = ageQ8;
                    Store(cell, bin, part);
                }

                continue;
            }

            int value = isSilent ? 0 : bits.ReadSigned(ValueOrder, Sample.MaxValue);
            if (isNew)
            {
                _agesQ8[cell] = ageQ8;
                _codes[cell] = isSilent ? Silent : Escaped;
                _values[cell] = _context.ValueOf(sensor, Sample.Of(value, 0));
                _slacks[cell] = 0;
            }
        }
    }

    private void Store(int cell, int bin, int part)
    {
        Codebook book = _book;
        _codes[cell] = bin | (book.FineBits << 6) | (part << 10);
        _values[cell] = book.ValueOf(part);
        _slacks[cell] = book.Slack;
    }
}
