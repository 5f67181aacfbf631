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

    /// <summary>The current while the radio sends.</summary>
    public required double SendMa { get; init; }

    public required double ListenMa { get; init; }

    /// <summary>The current while the processor runs with the radio off.</summary>
    public required double ComputeMa { get; init; }

    /// <summary>The current in a sleep that keeps the RAM.</summary>
    public required double SleepMa { get; init; }

    /// <summary>The estimated time that entering and leaving that sleep takes.</summary>
    public required double WakeMs { get; init; }

    /// <summary>The profile with this name. An unknown name is bad input.</summary>
    public static BoardProfile Find(string name)
    {
        string source = $"Boards/{name}.json";
        return RecordBinder.Bind<BoardProfile>(NodeParser.Parse(_files.Text(name), new Origin(source)));
    }
}
