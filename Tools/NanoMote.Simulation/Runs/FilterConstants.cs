using NanoMote.AlternativeFilters;
using NanoMote.Deployments;
using NanoMote.Detectors;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>Reads the constants that the gateway's filter has estimated.</summary>
internal static class FilterConstants
{
    public static IReadOnlyList<EstimatedConstant> Of(SimulatedNetwork network)
    {
        NetworkPlan plan = network.Plan;
        Protocol? gateway = (network.Air.Boards[plan.Field.Gateway.Address].Mote as LeaderMote)?.Protocol;
        if (((gateway as CentralGateway)?.Tracker ?? (gateway as BinaryGateway)?.Tracker)
            is not Tracker { Filter: FamilyFilter { Unknowns: var unknowns } }
            || network.World is not SyntheticWorld world)
        {
            return [];
        }

        IEnumerable<EstimatedConstant?> gains = plan.Field.Deployment.Models.Zip(
            unknowns.Gains,
            (model, gain) =>
                From($"gain of {model.Key}", gain, Unknown.OneQ16 / (model.Value.GainSigma ?? 1), world.Gains[model.Key]));
        IEnumerable<EstimatedConstant?> offsets = NeighbourTable.Central(plan.Field, plan.Field.Gateway).Sensors.Zip(
            unknowns.Offsets,
            (node, offset) => From($"offset of {node.Id}, s", offset, Unknown.OneQ16 / plan.Scale.StepS, world.EarlyS(node)));
        return [.. gains.Concat(offsets).OfType<EstimatedConstant>().OrderBy(constant => constant.Name, StringComparer.Ordinal)];
    }

    private static EstimatedConstant? From(string name, Unknown? unknown, double unit, double truth) =>
        unknown is null ? null : new(name, unknown.Mean / unit, unknown.Spread / unit, truth);
}

/// <summary>How well a constant was estimated over many runs.</summary>
internal sealed record ConstantScore(string Name, double MeanEstimate, double MeanTruth, double Rmse, double MeanSigma)
{
    /// <summary>Null if the filter estimates nothing.</summary>
    public static IReadOnlyList<ConstantScore>? Of(IEnumerable<RunResult> runs)
    {
        ConstantScore[] scores =
        [
            .. runs.SelectMany(run => run.Constants).GroupBy(constant => constant.Name).Select(all => new ConstantScore(
                all.Key, all.Average(one => one.Estimate), all.Average(one => one.Truth),
                Math.Sqrt(all.Average(one => Math.Pow(one.Estimate - one.Truth, 2))), all.Average(one => one.Sigma))),
        ];
        return scores.Length == 0 ? null : scores;
    }
}
