using CsvHelper;

namespace NanoMote.Deployments;

/// <summary>A file's header row: its line, the separator that it uses, and its headings.</summary>
internal sealed record CsvHeader(int Line, char Separator, string[] Headings)
{
    /// <summary>The header is looked for in this many lines, so that a title or export details may stand above it.</summary>
    public const int MaxLine = 100;

    private static readonly char[] _separators = [',', ';', '\t', '|'];

    /// <summary>The first line that, with one of the separators, names every required column.</summary>
    public static CsvHeader Find(string path, string head, IReadOnlyList<CsvColumn> columns)
    {
        CsvColumn[] required = [.. columns.Where(column => column.Required)];
        CsvHeader? best = null;
        int maxFound = -1;
        foreach (CsvHeader candidate in Candidates(head))
        {
            int found = required.Count(column => candidate.IndexOf(column) >= 0);
            if (found > maxFound)
            {
                (best, maxFound) = (candidate, found);
            }

            if (found == required.Length)
            {
                break;
            }
        }

        string wanted = string.Join(",", required.Select(column => column.Name));
        if (best is null)
        {
            throw new InputException($"{path}: the file is empty. It needs the header {wanted} and rows below it.");
        }

        string? problem = columns.Select(best.Problem).FirstOrDefault(problem => problem is not null);
        if (problem is null && maxFound < required.Length)
        {
            problem = maxFound == 0
                ? $"expected a header, but found {Wording.Quote(string.Join(best.Separator, best.Headings))}. "
                    + $"Start the file with {wanted}, separated as the rows are: by commas, semicolons or tabs."
                : best.Lacks(required.First(column => best.IndexOf(column) < 0), columns, wanted);
        }

        return problem is null ? best : throw InputException.AtLine(path, best.Line, problem);
    }

    public static CsvReaderOptions Dialect(char separator) =>
        new() { Separator = separator, HasHeader = false, TrimWhitespace = true };

    /// <summary>The column's index in a row, or -1.</summary>
    public int IndexOf(CsvColumn column) => Array.FindIndex(Headings, column.Matches);

    private static IEnumerable<CsvHeader> Candidates(string head) =>
        from line in head.Split('\n').Take(MaxLine).Index()
        where !string.IsNullOrWhiteSpace(line.Item)
        from separator in _separators
        select new CsvHeader(line.Index + 1, separator, Split(line.Item, separator));

    private static string[] Split(string line, char separator)
    {
        using CsvReader reader = CsvReader.FromText(line, Dialect(separator));
        return reader.Read() ? reader.Current.ToArray() : [];
    }

    private string? Problem(CsvColumn column) => Headings.Count(column.Matches) switch
    {
        > 1 => $"the column {column.Name} appears twice. Remove or rename one.",
        0 when Array.Find(Headings, column.MatchesInOtherUnit) is { } heading =>
            $"the column {Wording.Quote(heading)} is not in metres. Convert it, and name it {column.Name}.",
        _ => null,
    };

    private string Lacks(CsvColumn missing, IReadOnlyList<CsvColumn> columns, string wanted)
    {
        string[] unused = [.. Headings.Where(heading => heading.Length > 0 && !columns.Any(column => column.Matches(heading)))];
        string unit = missing == CsvColumn.Time ? " and holds seconds or ISO timestamps" : "";
        return $"there is no column {missing.Name}. " + (Wording.Likely(missing.Name, unused) is { } likely
            ? $"If {Wording.Quote(likely)} is that column{unit}, rename it."
            : $"The header has {Wording.List(Headings)}; it needs {wanted}.");
    }
}
