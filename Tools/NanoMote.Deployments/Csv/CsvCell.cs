namespace NanoMote.Deployments;

/// <summary>The trimmed text of one cell, and where it stands.</summary>
internal readonly record struct CsvCell(string Path, int Line, string Column, string Text)
{
    /// <summary>A fault whose <paramref name="problem"/> continues a sentence that begins with the cell's text.</summary>
    public InputException Fault(string problem) =>
        InputException.AtLine(Path, Line, $"{Column}: {Wording.Quote(Text)} {problem}");

    /// <summary>This cell, which must not be empty.</summary>
    public CsvCell Filled() =>
        Text.Length > 0 ? this : throw InputException.AtLine(Path, Line, $"{Column}: is empty. Fill it in, or remove the row.");
}
