namespace NanoMote.Deployments;

/// <summary>Where a JSON value was written: on a line of a file, or in a <c>--set</c> applied to that file.</summary>
internal readonly record struct Origin(string Source, int Line = 1, string? Override = null)
{
    public bool IsOverride => Override is not null;

    /// <summary>A fault in the value from here, whose path is <paramref name="key"/> (empty for the whole text).</summary>
    public InputException Fault(string key, string problem)
    {
        string where = Override is null ? $"line {Line}" : $"--set {Wording.Show(Override)}";
        bool keyIsKnown = key.Length == 0 || Override?.StartsWith(key + "=", StringComparison.Ordinal) == true;
        return InputException.AtKey(Source, keyIsKnown ? where : $"{where}: {Wording.Show(key)}", problem);
    }
}
