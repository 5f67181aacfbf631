namespace NanoMote.Deployments;

/// <summary>Bad input. The message is all the user sees: it names the file, the line or key, the cause and the cure.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    /// <summary>A fault at <paramref name="key"/> (a dotted path) of the deployment from <paramref name="source"/>.</summary>
    public static InputException AtKey(string source, string key, string problem) => new($"{source}: {key}: {problem}");

    /// <summary>A fault on a line of a file. The first line is 1.</summary>
    public static InputException AtLine(string path, int line, string problem) => new($"{path}: line {line}: {problem}");
}
