using NanoMote.Estimation;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>
/// The way in for filters and kinds of sensor that live in other assemblies, so that a plain leader carries none of them. An
/// image hands its add-ons to <see cref="LeaderFile"/>, new ones for each file, and the one that knows the filter is kept.
/// </summary>
internal abstract class Extension
{
    /// <summary>Reads and keeps the rest of the filter's section. False, with nothing read, if the kind is another's.</summary>
    public virtual bool TryReadFilter(ConfigReader reader, FilterKind kind, LeaderConfig config) => false;

    /// <summary>Reads the rest of a sensor model. Null, with nothing read, if the kind is another's.</summary>
    public virtual SensorModel? ReadModel(ConfigReader reader, ModelKind kind, int trustQ12) => null;

    /// <summary>The filter for a <see cref="Tracker"/> to run, under any protocol; null for the standard one.</summary>
    public virtual ParticleFilter? CreateFilter(LeaderConfig config, int maxReadings) => null;

    /// <summary>
    /// A gateway of <c>central</c> that does more than follow one target; null for <see cref="CentralGateway"/>.
    /// </summary>
    public virtual Protocol? CreateGateway(ProtocolContext context) => null;
}
