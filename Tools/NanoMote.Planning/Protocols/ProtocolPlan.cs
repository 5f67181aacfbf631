using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>How one protocol is planned. <see cref="Abilities"/> says what it can do.</summary>
internal abstract class ProtocolPlan(ProtocolKind kind)
{
    /// <summary>As a mote's configuration holds it.</summary>
    public ProtocolKind Kind => kind;

    /// <summary>As the user writes it.</summary>
    public string Name { get; } = kind.ToString().ToLowerInvariant();

    /// <summary>The mote methods that, with their callees, <c>cost</c> counts as the filter.</summary>
    public IReadOnlyList<string> FilterMethods { get; init; } = ["Tracker.Step", "MultiTargetTracker.Step"];

    /// <summary>Whether <c>filter.particles</c> means anything to it.</summary>
    public virtual bool HasCloud => true;

    /// <summary>Whether some firmware image carries it.</summary>
    public virtual bool HasFirmware => true;

    /// <summary>The name as messages give it.</summary>
    public string Title => $"protocol \"{Name}\"";

    public bool Has(Ability ability) => kind.Has(ability);

    /// <summary>Why it cannot run a deployment, with the cure; null if it can.</summary>
    public virtual Fault? Objection(Deployment deployment) => null;

    public abstract NeighbourTable NeighboursOf(Field field, Node leader);

    /// <summary>The leaders that are told where the target starts, if any is.</summary>
    public virtual IReadOnlyList<Node> Starters(Field field) => [field.Gateway];

    /// <summary>The sensor model of a name, as the leaders are to take it.</summary>
    public virtual SensorModelSpec AsHeard(string name, Deployment deployment) => deployment.Models[name];

    /// <summary>See <see cref="SensorConfig.HeartbeatSteps"/>. Unless it is 0, the sensors measure in every step.</summary>
    public virtual int HeartbeatSteps(Deployment deployment) => 0;

    /// <summary>Gives, for each mote, its extension with the settings filled in. It throws if the field does not suit.</summary>
    public virtual Func<Node, Extension>? ExtensionFor(NetworkPlan plan) => null;

    /// <summary>
    /// The time that a leader's work on a step may take. A vector's sensor schedule is repeated a step later, and the old one
    /// lasts until then.
    /// </summary>
    public virtual int WorkWindowMs(Timetable time) =>
        time.ScheduleMs - (Has(Ability.Gathers) ? time.FilterMs : time.GatherMs) + (time.VectorSteps > 2 ? time.StepMs : 0);
}
