using NanoMote.Coding;
using NanoMote.Estimation;

namespace NanoMote.Leaders;

/// <summary>
/// A vector's readings, a row for each chosen sensor, as every leader must have them: after quantizing. It writes and reads
/// any set of rows, which is given as a mask with bit n for the sensor in slot n.
/// </summary>
internal sealed class VectorTable
{
    // A cell's code is one of these, or a bin with the number of plain bits above it, and above that those bits.
    private const int Silent = -1;
    private const int Unquantized = -2;
    private const int Escaped = -3;

    private const int AgeBits = 5;
    private const int ValueOrder = 11;

    /// <summary>The rows that are filled.</summary>
    public int Rows;

    private readonly Station _station;
    private readonly SensorSelector _chosen;
    private readonly Forecast _forecast;
    private readonly Codebook _book;
    private readonly int _stride;
    private readonly int[] _codes;
    private readonly int[] _values;
    private readonly int[] _slacks;
    private readonly int[] _agesQ8;
    private int _rowsWithAges;

    public VectorTable(Station station, SensorSelector chosen, Forecast forecast)
    {
        _station = station;
        _chosen = chosen;
        _forecast = forecast;
        _book = new Codebook(forecast, station.Known.Sensors, station.Config.Exchange);
        _stride = station.Time.VectorSteps;
        int cells = station.Time.Slots * _stride;
        _codes = new int[cells];
        _values = new int[cells];
        _slacks = new int[cells];
        _agesQ8 = new int[cells];
    }

    public void Clear() => Rows = _rowsWithAges = 0;

    /// <summary>
    /// Fills rows with the leader's own samples of the steps after <paramref name="start"/>. Write them before using them.
    /// </summary>
    public void Load(int rows, SampleLog log, int start)
    {
        for (int slot = 0; slot < _chosen.Count; slot++)
        {
            int sensor = _chosen.Chosen[slot];
            for (int step = 0; step < _forecast.Steps && ((rows >> slot) & 1) != 0; step++)
            {
                long sample = log.Get(sensor, start + 1 + step);
                int cell = (slot * _stride) + step;
                _codes[cell] = sample == Sample.None ? Silent : Unquantized;
                _values[cell] = sample == Sample.None ? 0 : _station.ValueOf(sensor, sample);
                int ageQ8 = sample == Sample.None ? 0 : (Sample.AgeQ8(sample) + 4) & ~7;
                _agesQ8[cell] = ageQ8 < Units.StepQ8 ? ageQ8 : Units.StepQ8 - 8;
                _rowsWithAges |= ageQ8 == 0 ? 0 : 1 << slot;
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
                _book.Build(_chosen.Chosen[slot]);
                for (int step = 0; step < _forecast.Steps; step++)
                {
                    WriteCell(bits, slot, step, hasAges);
                }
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
                _book.Build(_chosen.Chosen[slot]);
                for (int step = 0; step < _forecast.Steps; step++)
                {
                    ReadCell(bits, slot, step, hasAges);
                }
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

    /// <summary>Gives the readings of a step of the vector, counted from 0. Each has its bin's width as slack.</summary>
    public void Fill(ReadingSet readings, int step)
    {
        readings.Clear();
        SensorTable sensors = _station.Known.Sensors;
        for (int slot = 0, cell = step; slot < _chosen.Count; slot++, cell += _stride)
        {
            if (((Rows >> slot) & 1) != 0 && _codes[cell] != Silent)
            {
                int place = readings.Count;
                readings.Put(place, sensors, _chosen.Chosen[slot], _values[cell], _agesQ8[cell]);
                readings.Items[place].Slack = _slacks[cell];
            }
        }
    }

    private void WriteCell(BitWriter bits, int slot, int step, bool hasAges)
    {
        int cell = (slot * _stride) + step;
        HistogramQuantizer quantizer = _book.Quantizer;
        if (_codes[cell] == Unquantized)
        {
            _book.Aim(step + 1, _agesQ8[cell]);
            int bin = _book.BinOf(_values[cell]);
            _codes[cell] = Escaped;
            _slacks[cell] = 0;
            if (bin != quantizer.Escape)
            {
                _book.Open(bin);
                Keep(cell, bin, _book.PartOf(_values[cell]));
            }
        }

        int code = _codes[cell];
        quantizer.Code.Write(bits, code < 0 ? quantizer.Escape : code & 63);
        if (code < 0)
        {
            bits.WriteFlag(code == Escaped);
        }

        if (hasAges && code != Silent)
        {
            bits.Write(_agesQ8[cell] >> 3, AgeBits);
        }

        if (code == Escaped)
        {
            bits.WriteSigned(Sample.Value(_station.SampleOf(_chosen.Chosen[slot], _values[cell], 0)), ValueOrder);
            _values[cell] = _station.ValueOf(_chosen.Chosen[slot], _station.SampleOf(_chosen.Chosen[slot], _values[cell], 0));
        }
        else if (code >= 64)
        {
            bits.Write(code >> 10, (code >> 6) & 15);
        }
    }

    private void ReadCell(BitReader bits, int slot, int step, bool hasAges)
    {
        int cell = (slot * _stride) + step;
        bool isNew = ((Rows >> slot) & 1) == 0;
        int bin = _book.Quantizer.Code.Read(bits);
        bool isEscape = bin == _book.Quantizer.Escape;
        bool isSilent = isEscape && !bits.ReadFlag();
        int ageQ8 = hasAges && !isSilent ? bits.Read(AgeBits) << 3 : 0;
        int rest = 0;
        if (!isEscape)
        {
            _book.Aim(step + 1, ageQ8);
            _book.Open(bin);
            rest = _book.FineBits == 0 ? 0 : bits.Read(_book.FineBits);
        }
        else if (!isSilent)
        {
            rest = bits.ReadSigned(ValueOrder, Sample.MostValue);
        }

        if (!isNew)
        {
            return;
        }

        _agesQ8[cell] = ageQ8;
        if (isEscape)
        {
            _codes[cell] = isSilent ? Silent : Escaped;
            _values[cell] = _station.ValueOf(_chosen.Chosen[slot], Sample.Of(rest, 0));
            _slacks[cell] = 0;
        }
        else
        {
            Keep(cell, bin, rest);
        }
    }

    private void Keep(int cell, int bin, int part)
    {
        _codes[cell] = bin | (_book.FineBits << 6) | (part << 10);
        _values[cell] = _book.ValueOf(part);
        _slacks[cell] = _book.Slack;
    }
}
