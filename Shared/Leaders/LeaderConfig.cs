using NanoMote.Estimation;

namespace NanoMote.Leaders;

internal enum ProtocolKind
{
    Central,
}

/// <summary>What a leader is told, beyond what every mote is.</summary>
internal sealed class LeaderConfig
{
    public readonly Neighbourhood Neighbourhood;
    public readonly MotionModel Motion;
    public readonly Box Area = new();

    public ProtocolKind Protocol;
    public int Particles;

    /// <summary>How many steps a track coasts without evidence.</summary>
    public int PatienceSteps;

    public int Seed;

    /// <summary>The target's state at time zero, if it is known.</summary>
    public Gaussian? Start;

    public LeaderConfig(Neighbourhood neighbourhood, MotionModel motion)
    {
        Neighbourhood = neighbourhood;
        Motion = motion;
    }
}
