namespace NanoMote.Deployments;

/// <summary>What a kind of board offers a mote: a file in the Boards folder.</summary>
internal sealed record BoardProfile
{
    private static readonly EmbeddedFolder _files = new("Boards", "board");

    public static IReadOnlyList<string> Names => _files.Names;

    public required string Name { get; init; }

    public required string Description { get; init; }

    /// <summary>The size of the managed heap.</summary>
    public required int HeapBytes { get; init; }

    public required int HeapBytesWithBle { get; init; }

    /// <summary>The estimated time that the interpreter takes for one IL instruction.</summary>
    public required double MicrosecondsPerInstruction { get; init; }

    /// <summary>The profile with this name. An unknown name is bad input.</summary>
    public static BoardProfile Find(string name)
    {
        string source = $"Boards/{name}.json";
        return RecordBinder.Bind<BoardProfile>(NodeParser.Parse(_files.Text(name), new Origin(source)));
    }
}
