using NanoMote.AlternativeFilters;
using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>Plans the alternative filters, and refuses sensor models that the chosen filter or protocol cannot use.</summary>
internal static class FamilyPlan
{
    public static IReadOnlyList<FilterChoice> Filters { get; } =
    [
        new("auxiliary", FilterKind.Auxiliary, Ability.AlternativeFilters, Extension),
        new("gaussian", FilterKind.Gaussian, Ability.AlternativeFilters, Extension),
        CostReference("cost-reference", CostVariant.Original),
        CostReference("cost-reference-sorted", CostVariant.Sorted),
        CostReference("cost-reference-1", CostVariant.TypeOne),
        CostReference("cost-reference-2", CostVariant.TypeTwo),
        new("density-assisted", FilterKind.DensityAssisted, Ability.CentralFilters, ForOffsets),
        new("liu-west", FilterKind.LiuWest, Ability.CentralFilters, ForOffsets),
    ];

    /// <summary>Objects to a sensor model that the protocol, the filter or the motion model has no use for.</summary>
    public static Fault? Objection(Deployment deployment, ProtocolPlan protocol, FilterChoice filter)
    {
        return deployment.Models.Select(model => To(model.Key, model.Value)).FirstOrDefault(fault => fault is not null);

        Fault? To(string name, SensorModelSpec model) => model switch
        {
            { GainSigma: not null } when !Filters.Contains(filter) || !protocol.Has(Ability.GatewayAloneFilters) => new(
                $"models.{name}.gain_sigma",
                $"the filter \"{filter.Name}\" under {protocol.Title} cannot estimate a gain. Use protocol "
                + "\"central\" with a filter such as \"auxiliary\", or remove the key."),
            StateSpec when !protocol.Has(Ability.TakesStateSensors) => new(
                $"models.{name}.kind",
                $"{protocol.Title} needs readings that depend on distance alone. "
                + $"Use {Wording.Either(Choices.ProtocolsWith(Ability.TakesStateSensors))}."),
            SpeedSpec when deployment.Target.Motion is not ConstantVelocitySpec => new(
                $"models.{name}.kind",
                "a speed says nothing under this motion model. Use target.motion.kind \"constant-velocity\"."),
            _ => null,
        };
    }

    private static FilterChoice CostReference(string name, CostVariant variant) =>
        new(name, FilterKind.CostReference, Ability.CostReferenceFilters, (plan, leader) => Extension(plan, leader, variant));

    private static AlternativeFiltersExtension Extension(NetworkPlan plan, LeaderConfig leader) => Extension(plan, leader, 0);

    private static AlternativeFiltersExtension Extension(NetworkPlan plan, LeaderConfig leader, CostVariant variant)
    {
        Deployment deployment = plan.Field.Deployment;
        FilterSetup setup = plan.Settings.Fill(new FilterSetup(leader.Neighbourhood.Sensors, leader.Motion, leader.Particles));
        setup.IsCostAbsolute = deployment.Filter.CostExponent == 1;
        foreach ((int i, (string name, SensorModelSpec model)) in deployment.Models.Index())
        {
            setup.GainSpreads[i] =
                model.GainSigma is { } sigma ? (int)Math.Clamp(sigma * plan.PlanOf(name).GainUnit, 1, Units.Fastest) : 0;
        }

        return new() { Setup = setup, Variant = variant };
    }

    private static AlternativeFiltersExtension ForOffsets(NetworkPlan plan, LeaderConfig leader)
    {
        Deployment deployment = plan.Field.Deployment;
        string? problem = plan.Field.Sensors.Count > AlternativeFiltersExtension.MaxOffsetSensors
            ? $"estimates the clocks of at most {AlternativeFiltersExtension.MaxOffsetSensors} sensors, "
                + $"and there are {plan.Field.Sensors.Count}. Use fewer, or another filter."
            : deployment.Target.Motion is RandomWalkSpec
                ? "tells a clock's offset from the target's velocity, and a random walk has none. Use another target.motion.kind."
                : null;
        return problem == null
            ? Extension(plan, leader)
            : throw plan.Scale.Refusal("filter.kind", $"\"{deployment.Filter.Kind}\" {problem}");
    }
}
