using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>What the simulated sensors sense.</summary>
internal interface IWorld
{
    /// <summary>The reading that a sensor gets when it measures on request, if it gets one.</summary>
    double? Measure(Node node, double timeS);

    /// <summary>The readings that come by themselves, in order of time.</summary>
    IEnumerable<(long TimeMs, Node Node, double Value)> Unprompted() => [];
}
