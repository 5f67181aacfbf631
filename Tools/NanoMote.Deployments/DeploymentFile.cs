using System.Text.Json;

namespace NanoMote.Deployments;

/// <summary>Reads and writes the deployment file.</summary>
internal static class DeploymentFile
{
    public const int MaxMegabytes = 32;

    /// <summary>Reads a file, or else the preset of that name, applies each <c>path=value</c> and checks the result.</summary>
    public static Deployment Load(string fileOrPreset, IReadOnlyList<string> overrides) =>
        Parse(ReadText(fileOrPreset), fileOrPreset, overrides);

    /// <summary>As <see cref="Load"/>, for text that messages call <paramref name="source"/>.</summary>
    public static Deployment Parse(string json, string source, IReadOnlyList<string> overrides)
    {
        SourceNode root = NodeParser.Parse(json, new Origin(source));
        if (root.Kind != JsonValueKind.Object)
        {
            throw root.Origin.Fault(
                "", $"a deployment is an object in {{ }}, not {root.Describe()}. \"nanomote init\" writes one to start from.");
        }

        CheckFormat(root);
        root.Children.RemoveAll(member => member.Key == "$schema");
        foreach (string text in overrides)
        {
            Overrides.Apply(root, text);
        }

        Deployment deployment = RecordBinder.Bind<Deployment>(root) with { Source = source };
        return DeploymentRules.FirstFault(deployment) is { } fault ? throw Locate(root, fault) : deployment;
    }

    /// <summary>The text of a file that loads as this deployment.</summary>
    public static string ToJson(Deployment deployment) =>
        JsonLayout.Format(JsonSerializer.SerializeToElement(deployment, JsonContract.Options));

    /// <summary>The same without the keys that are at their defaults, for a file that people will edit.</summary>
    public static string ToShortJson(Deployment deployment) =>
        JsonLayout.Format(JsonSerializer.SerializeToElement(deployment, JsonContract.WithoutDefaults));

    private static string ReadText(string fileOrPreset)
    {
        if (!File.Exists(fileOrPreset) && Presets.Names.Contains(fileOrPreset))
        {
            return Presets.Text(fileOrPreset);
        }

        if (fileOrPreset.Length > 0 && !Path.Exists(fileOrPreset))
        {
            throw new InputException($"{fileOrPreset}: there is no such file or preset. "
                + (Wording.Likely(fileOrPreset, Presets.Names) is { } likely
                    ? $"Did you mean the preset \"{likely}\"?"
                    : $"Check the path, or use one of the presets: {Wording.List(Presets.Names)}."));
        }

        using InputText text = InputText.Open(fileOrPreset, MaxMegabytes);
        return text.ReadToEnd();
    }

    /// <summary>A newer format may differ in any way, so it is reported before any other fault.</summary>
    private static void CheckFormat(SourceNode root)
    {
        if (root.Member("format") is { } format && DeploymentRules.FormatProblem(Scalars.Whole(format, "format")) is { } problem)
        {
            throw format.Origin.Fault("format", problem);
        }
    }

    /// <summary>Blames an override that touched the key or what it conflicts with, and otherwise the key's line.</summary>
    private static InputException Locate(SourceNode root, Fault fault)
    {
        SourceNode? Override(string? key) => key is null ? null : root.Closest(key) switch
        {
            { Origin.IsOverride: true } set => set,
            SourceNode node when node.Key == KeyPath.Split(key)?[^1] => node.FirstOverride(),
            _ => null,
        };

        SourceNode blamed = Override(fault.Key) ?? Override(fault.OtherKey) ?? root.Closest(fault.Key);
        return blamed.Origin.Fault(fault.Key, fault.Problem);
    }
}
