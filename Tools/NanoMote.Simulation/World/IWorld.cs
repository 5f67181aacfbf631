using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>What the simulated sensors sense.</summary>
internal interface IWorld
{
    /// <summary>The reading that a sensor gets when it measures on request, if it gets one.</summary>
    double? Measure(Site site, double timeS);

    /// <summary>The readings that come by themselves, in order of time.</summary>
    IEnumerable<(long TimeMs, Site Site, double Value)> Unprompted();
}
