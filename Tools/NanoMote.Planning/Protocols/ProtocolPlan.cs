using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>All that the desktop knows of one protocol. <see cref="Choices.ProtocolPlans"/> lists them.</summary>
internal abstract class ProtocolPlan(ProtocolKind kind)
{
    /// <summary>As a mote's configuration holds it.</summary>
    public ProtocolKind Kind => kind;

    /// <summary>As the user writes it.</summary>
    public string Name { get; } = kind.ToString().ToLowerInvariant();

    /// <summary>It runs the filters of this class, and of those before it.</summary>
    public FilterClass Filters { get; init; }

    /// <summary>Whether it takes sensors that read more than a distance: see <see cref="StateSpec"/>.</summary>
    public bool TakesStateSensors { get; init; }

    /// <summary>Whether one filter on the gateway runs the whole track, so that it can learn a gain.</summary>
    public bool GatewayAloneFilters { get; init; }

    /// <summary>Whether the gateway's filter sees the readings, so that its log can be rerun.</summary>
    public bool GatewaySeesReadings { get; init; }

    /// <summary>Whether leaders exchange several steps' readings at once.</summary>
    public bool SendsVectors { get; init; }

    /// <summary>The mote methods that, with their callees, <c>cost</c> counts as the filter.</summary>
    public IReadOnlyList<string> FilterMethods { get; init; } = ["Tracker.Step", "MultiTargetTracker.Step"];

    /// <summary>Whether each step's news must travel all the way to the gateway, and not just to a neighbour.</summary>
    public virtual bool IsGathered => false;

    /// <summary>Whether every leader filters, and the gateway fuses.</summary>
    public virtual bool Fuses => false;

    /// <summary>Whether <c>filter.particles</c> means anything to it.</summary>
    public virtual bool HasCloud => true;

    /// <summary>Whether some firmware image carries it.</summary>
    public virtual bool HasFirmware => true;

    /// <summary>How far a leader may be from the gateway.</summary>
    public virtual int MaxHops => int.MaxValue;

    /// <summary>The name as messages give it.</summary>
    public string Title => $"protocol \"{Name}\"";

    /// <summary>Why it cannot run a deployment, with the cure; null if it can.</summary>
    public virtual Fault? Objection(Deployment deployment) => null;

    public abstract NeighbourTable NeighboursOf(Field field, Node leader);

    /// <summary>The leaders that are told where the target starts, if any is.</summary>
    public virtual IReadOnlyList<Node> Starters(Field field) => [field.Gateway];

    /// <summary>The sensor model of a name, as the leaders are to take it.</summary>
    public virtual SensorModelSpec AsHeard(string name, Deployment deployment) => deployment.Models[name];

    /// <summary>The end of a sensor's section, from <see cref="SensorConfig.IsAlwaysOn"/> on.</summary>
    public virtual long[] SensorSettings(Deployment deployment, Node sensor) => [ConfigWriter.Flag(false)];

    /// <summary>Gives what writes its own sections of a mote's configuration. It throws if the places do not suit.</summary>
    public virtual Action<ConfigWriter, Node>? OwnSections(NetworkPlan plan) => null;

    /// <summary>
    /// The time that a leader's work on a step may take. A vector's order is repeated a step later, and the old one lasts until
    /// then.
    /// </summary>
    public virtual int WorkWindowMs(Timetable time) =>
        time.ScheduleMs - (IsGathered ? time.FilterMs : time.GatherMs) + (time.VectorSteps > 2 ? time.StepMs : 0);
}
