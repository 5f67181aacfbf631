using NanoMote.Binary;
using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Simulation;

/// <summary>
/// Plans the protocols in which no orders are given: sensors measure in every step, and speak only of a target nearby.
/// </summary>
internal static class ClusterPlan
{
    public static IEnumerable<AddonProtocol> Protocols =>
        Enum.GetValues<ProtocolKind>().Where(Covers)
            .Select(kind => new AddonProtocol(kind, deployment => Objection(deployment, kind), Plan));

    public static bool Covers(ProtocolKind protocol) => Detects(protocol) || Fuses(protocol);

    /// <summary>Whether the sensors are detectors, whose silence counts.</summary>
    public static bool Detects(ProtocolKind protocol) =>
        protocol is ProtocolKind.Binary or ProtocolKind.Tiers or ProtocolKind.Counts;

    /// <summary>Whether every leader filters, and the gateway fuses.</summary>
    public static bool Fuses(ProtocolKind protocol) => protocol is ProtocolKind.Fusion or ProtocolKind.Tiers;

    /// <summary>A sensor's report has no receipt, so to the leaders a lost one is a miss.</summary>
    public static SensorModelSpec AsHeard(SensorModelSpec model, Deployment deployment, ProtocolKind protocol) =>
        Detects(protocol) && model is BinarySpec detector
            ? detector with
            {
                Detection = detector.Detection * (1 - deployment.Radio.Loss),
                FalseAlarm = detector.FalseAlarm * (1 - deployment.Radio.Loss),
            }
            : model;

    /// <summary>See <see cref="SensorConfig.LifeSteps"/>.</summary>
    public static int LifeSteps(Deployment deployment, ProtocolKind protocol) => Detects(protocol)
        ? (int)Math.Clamp(Math.Round(deployment.Binary.SignOfLifeS / deployment.StepS), 1, SensorConfig.MostLifeSteps)
        : SensorConfig.NoSignOfLife;

    /// <summary>A leader knows its own sensors, and the gateway all of them unless it only fuses.</summary>
    public static Acquaintance AcquaintanceOf(Field field, Site leader, ProtocolKind protocol)
    {
        Acquaintance known = Acquaintance.Central(field, leader);
        return leader == field.Gateway && !Fuses(protocol)
            ? known
            : known with { Sensors = [.. leader.Cluster.OrderBy(sensor => sensor.Address)], ReachM = 0 };
    }

    private static Fault? Objection(Deployment deployment, ProtocolKind protocol)
    {
        string name = $"protocol {Wording.Quote(deployment.Protocol)}";
        if (deployment.Models.FirstOrDefault(model => (model.Value is BinarySpec) != Detects(protocol)).Key is { } model)
        {
            return new($"models.{model}.kind", Detects(protocol)
                ? $"{name} needs sensors of the kind \"binary\". Use those, or a protocol such as \"central\" or \"fusion\"."
                : $"{name} takes no account of a detector's silence. Use protocol \"tiers\" for \"binary\" sensors.");
        }

        bool needsCosts = Fuses(protocol) && deployment.Fusion.Summary == "best";
        return needsCosts && Choices.Filter(deployment).Kind != FilterKind.CostReference
            ? new("fusion.summary", $"the filter {Wording.Quote(deployment.Filter.Kind)} gives its particles no cost. "
                + "Use a filter such as \"cost-reference-1\", or the summary \"gaussian\".")
            : null;
    }

    private static Action<ConfigWriter, Site> Plan(NetworkPlan plan)
    {
        (Deployment deployment, ProtocolKind protocol) = (plan.Field.Deployment, plan.Protocol);
        if (Detects(protocol) && plan.Field.Leaders.FirstOrDefault(one => one.Cluster.Count > Cluster.MostSensors) is { } full)
        {
            throw plan.Scale.Refusal("cluster_capacity", $"leader {Wording.Quote(full.Id)} has {full.Cluster.Count} sensors, and "
                + $"protocol \"{deployment.Protocol}\" allows {Cluster.MostSensors}. Add leaders, or set this key.");
        }

        FusionSpec fusion = deployment.Fusion;
        long[] fusing = Fuses(protocol)
            ? [FusionSpec.Summaries.ToList().IndexOf(fusion.Summary), fusion.EverySteps, ConfigWriter.Flag(fusion.Feedback)]
            : [];
        return (file, site) =>
        {
            if (site.IsLeader)
            {
                file.Open(ConfigSection.Clusters).Put(Detects(protocol) ? LifeSteps(deployment, protocol) : 0).Put(fusing);
            }
        };
    }
}
