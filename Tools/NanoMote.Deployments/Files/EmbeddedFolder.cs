using System.Reflection;

namespace NanoMote.Deployments;

/// <summary>The text resources named <c>folder/name</c>. Messages call one of them a <paramref name="noun"/>.</summary>
internal sealed class EmbeddedFolder(string folder, string noun)
{
    private static readonly Assembly _assembly = typeof(EmbeddedFolder).Assembly;

    public IReadOnlyList<string> Names { get; } =
    [
        .. _assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(folder + "/", StringComparison.Ordinal))
            .Select(resource => resource[(folder.Length + 1)..])
            .Order(StringComparer.Ordinal),
    ];

    public string Text(string name)
    {
        if (!Names.Contains(name))
        {
            throw new InputException($"There is no {noun} {Wording.Quote(name)}. {Wording.Suggest(name, Names)}");
        }

        using var reader = new StreamReader(_assembly.GetManifestResourceStream($"{folder}/{name}")!);
        return reader.ReadToEnd();
    }
}
