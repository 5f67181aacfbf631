using NanoMote.Deployments;
using NanoMote.Detectors;
using NanoMote.Fusion;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>
/// Plans the protocols in which no sensors are scheduled: sensors measure in every step, and report only a target nearby.
/// </summary>
internal sealed class ClusterPlan(ProtocolKind kind) : ProtocolPlan(kind)
{
    private bool Detects => Has(Ability.Detects);

    private bool Fuses => Has(Ability.Fuses);

    public override Fault? Objection(Deployment deployment)
    {
        if (deployment.Models.FirstOrDefault(model => (model.Value is BinarySpec) != Detects).Key is { } model)
        {
            return new($"models.{model}.kind", Detects
                ? $"{Title} needs sensors of the kind \"binary\". Use those, or a protocol such as \"central\" or \"fusion\"."
                : $"{Title} takes no account of a detector's silence. Use protocol \"tiers\" for \"binary\" sensors.");
        }

        return Fuses && deployment.Fusion.Summary == "best" && Choices.Filter(deployment).Kind != FilterKind.CostReference
            ? new("fusion.summary", $"the filter {Wording.Quote(deployment.Filter.Kind)} gives its particles no cost. "
                + "Use a filter such as \"cost-reference-1\", or the summary \"gaussian\".")
            : null;
    }

    /// <summary>A leader knows its own sensors, and the gateway all of them unless it only fuses.</summary>
    public override NeighbourTable NeighboursOf(Field field, Node leader)
    {
        NeighbourTable known = NeighbourTable.Central(field, leader);
        return leader == field.Gateway && !Fuses
            ? known
            : known with { Sensors = [.. leader.Cluster.OrderBy(sensor => sensor.Address)], ReachM = 0 };
    }

    public override IReadOnlyList<Node> Starters(Field field) => Fuses ? field.Leaders : [field.Gateway];

    /// <summary>A sensor's report has no ACK, so to the leaders a lost one is a miss.</summary>
    public override SensorModelSpec AsHeard(string name, Deployment deployment) => deployment.Models[name] is BinarySpec detector
        ? SleepPlan.AllowForBoot(name, detector, deployment) with
        {
            Detection = detector.Detection * (1 - deployment.Radio.Loss),
            FalseAlarm = detector.FalseAlarm * (1 - deployment.Radio.Loss),
        }
        : deployment.Models[name];

    public override int HeartbeatSteps(Deployment deployment) => Detects
        ? (int)Math.Clamp(Math.Round(deployment.Binary.SignOfLifeS / deployment.StepS), 1, SensorConfig.MaxHeartbeatSteps)
        : SensorConfig.NoHeartbeat;

    public override Func<Node, Extension> ExtensionFor(NetworkPlan plan)
    {
        if (Detects && plan.Field.Leaders.FirstOrDefault(one => one.Cluster.Count > Cluster.MaxSensors) is { } full)
        {
            throw plan.Scale.Refusal("cluster_capacity", $"leader {Wording.Quote(full.Id)} has {full.Cluster.Count} sensors, and "
                + $"{Title} allows {Cluster.MaxSensors}. Add leaders, or set this key.");
        }

        int steps = Detects ? HeartbeatSteps(plan.Field.Deployment) : 0;
        Extension extension = Fuses
            ? plan.Settings.Fill(new FusionExtension { HeartbeatSteps = steps })
            : plan.Settings.Fill(new DetectorsExtension { HeartbeatSteps = steps });
        return _ => extension;
    }

    /// <summary>No sensor schedule need be ready, but a summary must reach the gateway before it fuses.</summary>
    public override int WorkWindowMs(Timetable time) =>
        Fuses && time.MaxHops != 0 ? time.FilterMs - time.GatherMs : time.StepMs - time.FilterMs;
}
