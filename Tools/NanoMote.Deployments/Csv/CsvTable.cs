using CsvHelper;

namespace NanoMote.Deployments;

/// <summary>Streams the rows of a CSV file as people save them. Every fault names the file and the line.</summary>
internal sealed class CsvTable : IDisposable
{
    public const int MaxMegabytes = 2048;
    public const int MaxRows = 20_000_000;
    public const int MaxLineChars = 65_536;

    private const string Unclosed = "a quote is not closed at the end of its cell. Close it, or remove it.";

    private readonly string _path;
    private readonly CsvHeader _header;
    private readonly CsvReader _reader;
    private readonly Dictionary<CsvColumn, int> _indexes;
    private readonly int _requiredCells;
    private readonly CsvNumbers _numbers;
    private readonly CsvTimes _times;
    private int _rows;

    private CsvTable(string path, InputText text, CsvColumn[] columns)
    {
        _path = path;
        _header = CsvHeader.Find(path, text.Head, columns);
        _indexes = columns.ToDictionary(column => column, _header.IndexOf);
        _requiredCells = columns.Where(column => column.Required).Max(_header.IndexOf) + 1;
        _numbers = new CsvNumbers(_header.Separator);
        _times = new CsvTimes(_numbers);
        for (int line = 1; line <= _header.Line; line++)
        {
            text.ReadLine();
        }

        _reader = CsvReader.Create(text, CsvHeader.Dialect(_header.Separator) with
        {
            TrackLineNumbers = true,
            MaxRecordSize = 4 * MaxLineChars,
            OnMalformedRecord = CheckQuotes,
        });
    }

    /// <summary>The line on which the current row starts.</summary>
    public int Line { get; private set; }

    public static CsvTable Open(string path, params CsvColumn[] columns)
    {
        InputText text = InputText.Open(path, MaxMegabytes, MaxLineChars);
        try
        {
            return new CsvTable(path, text, columns);
        }
        catch
        {
            text.Dispose();
            throw;
        }
    }

    public bool Has(CsvColumn column) => _indexes[column] >= 0;

    /// <summary>Moves to the next row that has data. Read to the end: some faults show only there.</summary>
    public bool NextRow()
    {
        while (ReadRow())
        {
            if (!IsBlankFrom(0) && !RepeatsHeader())
            {
                CheckWidth();
                return ++_rows <= MaxRows
                    ? true
                    : throw Fault($"there are more than {Wording.Count(MaxRows)} rows. Split the file.");
            }
        }

        _numbers.CheckDecimalMark();
        return _rows > 0 ? false : throw InputException.AtLine(_path, _header.Line, "no rows follow the header. Add the data.");
    }

    /// <summary>The current row's cell in a column; empty when the file or the row does not have that column.</summary>
    public CsvCell Cell(CsvColumn column)
    {
        int index = _indexes[column];
        var cell = new CsvCell(_path, Line, column.Name, index < 0 ? "" : _reader.GetString(index).Trim());
        return InputText.IsGarbled(cell.Text) ? throw cell.Fault(InputText.NotUtf8) : cell;
    }

    public double Number(CsvColumn column) => Number(Cell(column));

    public double Number(CsvCell cell) => _numbers.Parse(cell);

    public double? OptionalNumber(CsvColumn column) => Cell(column) is { Text.Length: > 0 } cell ? Number(cell) : null;

    public double TimeS() => _times.Parse(Cell(CsvColumn.Time));

    public InputException Fault(string problem) => InputException.AtLine(_path, Line, problem);

    /// <summary>Reports a broken rule, if there is one, on the current line.</summary>
    public void Check(Fault? fault)
    {
        if (fault is not null)
        {
            throw Fault($"{fault.Key}: {fault.Problem}");
        }
    }

    public void Dispose() => _reader.Dispose();

    private bool ReadRow()
    {
        try
        {
            if (!_reader.Read())
            {
                return false;
            }

            Line = _header.Line + (int)_reader.LineNumber;
            return true;
        }
        catch (CsvFormatException tooLong)
        {
            throw InputException.AtLine(_path, _header.Line + (int)tooLong.LineNumber, Unclosed);
        }
    }

    /// <summary>An inch mark in a note is harmless. An open quote, in any column, would swallow the rows below it.</summary>
    private void CheckQuotes(CsvMalformedRecord row)
    {
        if (row.Reason != CsvMalformedReason.StrayQuote || row.RawRecord.Contains('\n'))
        {
            throw InputException.AtLine(_path, _header.Line + (int)row.LineNumber, Unclosed);
        }
    }

    private bool IsBlankFrom(int index)
    {
        while (index < _reader.FieldCount && string.IsNullOrWhiteSpace(_reader.GetString(index)))
        {
            index++;
        }

        return index >= _reader.FieldCount;
    }

    /// <summary>Files that were joined, or a logger that restarted, repeat the header and any byte-order mark.</summary>
    private bool RepeatsHeader() =>
        _reader.FieldCount == _header.Headings.Length
        && _reader.GetString(1) == _header.Headings[1]
        && _reader.Current.ToArray().Select(cell => cell.TrimStart('\uFEFF')).SequenceEqual(_header.Headings);

    private void CheckWidth()
    {
        int cells = _reader.FieldCount;
        int headings = _header.Headings.Length;
        if (cells < _requiredCells)
        {
            throw Fault($"{Wording.Quote(_reader.Current.ToString())} has {cells} of the header's {headings} cells. "
                + $"Complete the row, with {Wording.Quote(_header.Separator.ToString())} between cells, or remove it.");
        }

        // If the last column may be empty, an empty cell too many could be that column, pushed on by a decimal comma.
        bool commas = _header.Separator == ',';
        if (cells > headings && (!IsBlankFrom(headings) || (commas && _requiredCells < headings)))
        {
            throw Fault($"the row has {cells} cells, but the header has {headings}. "
                + (commas ? "Write decimals with a point, and give every column a heading." : "Give every column a heading."));
        }
    }
}
