using NanoMote.Motes;

namespace NanoMote.Swarm;

/// <summary>
/// The section <see cref="ConfigSection.Swarm"/>, of the gateway and of every particle. Lengths are in cells, of which the
/// field is 65,536 across, and times count from the end of a step. It may be used only if the reader has no fault.
/// </summary>
internal sealed class SwarmConfig
{
    /// <summary>A cell is 2 to this power of the filter's units.</summary>
    public const int CellShift = 8;

    public const int MaxCell = 0xFFFF;
    public const int Headings = 8;
    public const int ShareBits = 10;

    /// <summary>The most that one reading may say, in 256ths of a bit.</summary>
    public const int MaxEvidenceQ8 = 16 << 8;

    /// <summary>The mote's own position.</summary>
    public int X;
    public int Y;

    /// <summary>Its part of the weight that flows to its position: the more motes stand around it, the less.</summary>
    public int Share;

    /// <summary>A sensor sees a target that is nearer than the one, less and less up to the other, and none beyond.</summary>
    public int Inner;
    public int Outer;

    /// <summary>The binary logarithm of how much likelier a 1 is with the target in sight than without; and a 0.</summary>
    public int DetectedQ8;
    public int SilentQ8;

    /// <summary>A step's movement along a heading.</summary>
    public int Stride;

    /// <summary>Weight spreads up to this far from where a stride ends.</summary>
    public int Scatter;

    /// <summary>The chance of turning to the next heading on the left in a step, and the same on the right.</summary>
    public int TurnQ8;

    /// <summary>A far mote sleeps for as many steps as the target would need to come near it at this pace.</summary>
    public int Fastest;

    /// <summary>The limits of a call's radius.</summary>
    public int MinRadius;
    public int MaxRadius;

    /// <summary>Readings are sent from the timetable's <c>GatherMs</c>, and weights after them, each for so long.</summary>
    public int ReadingsMs;
    public int WeightsMs;

    /// <summary>The addresses of the motes that send in one step differ by less than this.</summary>
    public int Addresses;

    public int Gateway;

    public SwarmConfig()
    {
    }

    public SwarmConfig(ConfigReader reader, Timetable time)
    {
        Visit(reader, time);
        reader.Close();
    }

    public void Visit(ConfigVisitor io, Timetable time)
    {
        io.Open(ConfigSection.Swarm);
        X = io.Int(X, 0, MaxCell);
        Y = io.Int(Y, 0, MaxCell);
        Share = io.Int(Share, 1, 1 << ShareBits);
        Inner = io.Int(Inner, 0, MaxCell - 1);
        Outer = io.Int(Outer, Inner + 1, MaxCell);
        DetectedQ8 = io.Int(DetectedQ8, 1, MaxEvidenceQ8);
        SilentQ8 = io.Int(SilentQ8, -MaxEvidenceQ8, -1);
        Stride = io.Int(Stride, 0, MaxCell);
        Scatter = io.Int(Scatter, 1, MaxCell);
        TurnQ8 = io.Int(TurnQ8, 0, 85);
        Fastest = io.Int(Fastest, 1, MaxCell);
        MinRadius = io.Int(MinRadius, 1, MaxCell);
        MaxRadius = io.Int(MaxRadius, MinRadius, MaxCell);
        ReadingsMs = io.Int(ReadingsMs, 1, time.StepMs);
        WeightsMs = io.Int(WeightsMs, 1, time.StepMs);
        Addresses = io.Int(Addresses, 1, MoteFile.MaxAddress + 1);
        Gateway = io.Int(Gateway, 0, MoteFile.MaxAddress);
        io.Require(time.GatherMs + ReadingsMs + WeightsMs + (2 * time.ListenMs) <= time.FilterMs);
    }

    /// <summary>How far a sensor sees a target at an offset from it: from 256, for fully, to 0.</summary>
    public int SightQ8(long dx, long dy)
    {
        long square = (dx * dx) + (dy * dy);
        long outer = (long)Outer * Outer;
        if (square >= outer)
        {
            return 0;
        }

        long inner = (long)Inner * Inner;
        return square <= inner ? 256 : (int)(((outer - square) << 8) / (outer - inner));
    }
}
