using NanoMote.Estimation;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>
/// A filter or protocol that lives in another assembly, so that a plain leader's image need not carry it. An image hands new
/// instances of its extensions to <see cref="LeaderFile"/>, which keeps those that the configuration asks for.
/// </summary>
internal abstract class Extension
{
    /// <summary>Visits the rest of the filter's section. False, with nothing visited, if the filter is another's.</summary>
    public virtual bool TryVisitFilter(ConfigVisitor io, LeaderConfig config) => false;

    /// <summary>The filter for a <see cref="Tracker"/> to run, under any protocol; null for the standard one.</summary>
    public virtual ParticleFilter? CreateFilter(LeaderConfig config, int maxReadings) => null;

    /// <summary>
    /// A gateway of <c>central</c> that does more than follow one target; null for <see cref="CentralGateway"/>.
    /// </summary>
    public virtual Protocol? CreateGateway(ProtocolContext context) => null;
}
