using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Filters;
using NanoMote.Leaders;
using NanoMote.Motes;
using static NanoMote.Leaders.ProtocolKind;

namespace NanoMote.Simulation;

/// <summary>Works out what <see cref="FamilyAddon"/> is told, and refuses what its filters and sensors cannot do.</summary>
internal static class FamilyPlan
{
    // A checkpoint holds a cloud, but not the costs, variances and offsets that the other filters learn.
    private static readonly ProtocolKind[] _checkpointed =
        [Central, ProtocolKind.Parallel, Leader, Closest, ProtocolKind.Binary, ProtocolKind.Fusion, Tiers];

    public static IReadOnlyList<FilterChoice> Filters { get; } =
    [
        new("auxiliary", FilterKind.Auxiliary, _checkpointed, GainSpreads),
        new("gaussian", FilterKind.Gaussian, _checkpointed, GainSpreads),
        CostReference("cost-reference", CostVariant.Original),
        CostReference("cost-reference-sorted", CostVariant.Sorted),
        CostReference("cost-reference-1", CostVariant.TypeOne),
        CostReference("cost-reference-2", CostVariant.TypeTwo),
        new("density-assisted", FilterKind.DensityAssisted, [Central], ForOffsets),
        new("liu-west", FilterKind.LiuWest, [Central], ForOffsets),
    ];

    /// <summary>Refuses a sensor model that the protocol, the filter or the motion model has no use for.</summary>
    public static void Check(Deployment deployment, ProtocolKind protocol, FilterChoice filter)
    {
        foreach ((string name, SensorModelSpec model) in deployment.Models)
        {
            (string key, string? problem) = model switch
            {
                { GainSigma: not null } when !Filters.Contains(filter)
                    || protocol is not (Central or ProtocolKind.Binary) => ("gain_sigma",
                    $"the filter \"{filter.Name}\" under protocol \"{deployment.Protocol}\" cannot estimate a gain. Use protocol "
                    + "\"central\" with a filter such as \"auxiliary\", or remove the key."),
                StateSpec when protocol is not (Central or Closest or ProtocolKind.Fusion) => ("kind",
                    $"protocol \"{deployment.Protocol}\" needs readings that depend on distance alone. "
                    + "Use \"central\", \"closest\" or \"fusion\"."),
                SpeedSpec when deployment.Target.Motion is not ConstantVelocitySpec => ("kind",
                    "a speed says nothing under this motion model. Use target.motion.kind \"constant-velocity\"."),
                _ => ("", null),
            };
            if (problem != null)
            {
                throw InputException.AtKey(deployment.Source, $"models.{name}.{key}", problem);
            }
        }
    }

    /// <summary>What 1 of a model's gain, in the file's unit, is in <see cref="FilterSetup.GainSpreads"/>.</summary>
    private static double GainUnit(NetworkPlan plan, string model) => plan.Field.Deployment.Models[model] switch
    {
        AmplitudeSpec => Math.Log(10) / 20 * (1 << 16),
        BinarySpec => 1 / plan.Scale.UnitM,
        _ => plan.PlanOf(model).CountsPerUnit,
    };

    private static FilterChoice CostReference(string name, CostVariant variant) => new(
        name, FilterKind.CostReference, [Central, Closest, ProtocolKind.Binary, ProtocolKind.Fusion, Tiers],
        plan =>
        [
            .. GainSpreads(plan), (int)variant, (int)Math.Round(256 * plan.Field.Deployment.Filter.Forgetting),
            ConfigWriter.Flag(plan.Field.Deployment.Filter.CostExponent == 1),
        ]);

    private static long[] GainSpreads(NetworkPlan plan) =>
    [
        .. plan.Field.Deployment.Models.Select(model => model.Value.GainSigma is { } sigma
            ? (long)Math.Clamp(sigma * GainUnit(plan, model.Key), 1, Units.Fastest)
            : 0),
    ];

    private static long[] ForOffsets(NetworkPlan plan)
    {
        Deployment deployment = plan.Field.Deployment;
        string? problem = plan.Field.Sensors.Count > FamilyAddon.MostOffsetSensors
            ? $"estimates the clocks of at most {FamilyAddon.MostOffsetSensors} sensors, "
                + $"and there are {plan.Field.Sensors.Count}. Use fewer, or another filter."
            : deployment.Target.Motion is RandomWalkSpec
                ? "tells a clock's offset from the target's velocity, and a random walk has none. Use another target.motion.kind."
                : null;
        return problem == null
            ? GainSpreads(plan)
            : throw plan.Scale.Refusal("filter.kind", $"\"{deployment.Filter.Kind}\" {problem}");
    }
}
