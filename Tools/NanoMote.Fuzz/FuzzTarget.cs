namespace NanoMote.Fuzz;

/// <summary>A parser with all that acts on what it reads. Any exception from <see cref="Run"/> is a fault.</summary>
internal abstract class FuzzTarget
{
    public static IReadOnlyDictionary<string, FuzzTarget> All { get; } = new Dictionary<string, FuzzTarget>
    {
        ["frames"] = new FrameTarget(),
        ["config"] = new ConfigTarget(),
        ["stream"] = new StreamTarget(),
        ["log"] = new LogTarget(),
    };

    /// <summary>Sound inputs to start from.</summary>
    public abstract IEnumerable<byte[]> Corpus();

    /// <summary>Says whether the input got past the authentication tag or the checksum, and was accepted.</summary>
    public abstract bool Run(byte[] input);
}
