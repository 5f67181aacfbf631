using NanoMote.Estimation;
using NanoMote.Fusion;
using NanoMote.Leaders;

namespace NanoMote.Conformance;

/// <summary>What sets one network case apart from the others.</summary>
internal sealed class Recipe(string name, ProtocolKind protocol)
{
    public readonly string Name = name;
    public readonly ProtocolKind Protocol = protocol;

    public Motion Motion;
    public Sensing Sensing;
    public Proposal Proposal;
    public SummaryKind Summary;
    public int EverySteps = 1;
    public int VectorSteps = 1;
    public bool Batches;
    public bool LloydMax;
    public bool PassesParticles;

    /// <summary>The address of the leader that loses its power.</summary>
    public int FailingLeader = 9;

    /// <summary>Whether the sensors read nothing for some steps, so that the track is lost.</summary>
    public bool FallsSilent;

    /// <summary>Whether the target leaps back along its path, so that the readings contradict the track.</summary>
    public bool Leaps;

    /// <summary>Whether the gateway is told where the target starts.</summary>
    public bool KnowsStart;

    /// <summary>Whether the motes boot without the time, so that the gateway must start an epoch.</summary>
    public bool StartsCold;

    /// <summary>Whether sensors read several times in a step, at their own times.</summary>
    public bool IsFreeRunning;

    /// <summary>Whether the motes report their health, and the gateway has a computer that asks for a survey.</summary>
    public bool IsMonitored;

    /// <summary>Whether the gateway runs the filter for several targets.</summary>
    public bool TracksSeveral;
}
