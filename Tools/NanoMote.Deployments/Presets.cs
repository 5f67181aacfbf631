namespace NanoMote.Deployments;

/// <summary>The ready-made deployments: the files in the Presets folder.</summary>
internal static class Presets
{
    private static readonly EmbeddedFolder _files = new("Presets", "preset");

    public static IReadOnlyList<string> Names => _files.Names;

    /// <summary>A preset's JSON as it was written. An unknown name is bad input.</summary>
    public static string Text(string name) => _files.Text(name);
}
