using MathNet.Numerics.Distributions;
using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>
/// Targets that come and go, whose drifting powers add up in watts at each sensor (Lim 7.1). Readings may be logged.
/// </summary>
internal sealed class CrowdedWorld : IWorld
{
    private readonly Deployment _deployment;
    private readonly Random _noise;
    private readonly List<Reading>? _log;
    private readonly List<Truth> _paths = [];
    private readonly List<double[]> _powersDb = [];

    public CrowdedWorld(Deployment deployment, Seeds seeds, List<Reading>? log = null)
    {
        _deployment = deployment;
        _noise = seeds.For(Draw.Noise);
        _log = log;
        Random random = seeds.For(Draw.Path);
        double driftDb = deployment.Several.PowerDriftDb * Math.Sqrt(deployment.StepS);
        foreach (SimulatedTargetSpec target in SpecsOf(deployment))
        {
            double first = StepAt(target.EntersS);
            double last = Math.Min(StepAt(target.LeavesS ?? double.PositiveInfinity) - 1, deployment.Simulation.Steps);
            if (last >= first)
            {
                double powerDb = target.PowerDb;
                _paths.Add(DrawPath(target, (int)first, (int)(last - first), random));
                _powersDb.Add([.. _paths[^1].Points.Select((_, i) => powerDb += i == 0 ? 0 : Normal.Sample(random, 0, driftDb))]);
            }
        }
    }

    /// <summary>Each target's path, from the first step in which it is there to the last.</summary>
    public IReadOnlyList<Truth> Paths => _paths;

    /// <summary>Whether a deployment is simulated in this world, and scored as a set of targets.</summary>
    public static bool Suits(Deployment deployment) =>
        deployment.Simulation.Targets != null || SeveralPlan.IsChosen(deployment);

    public double? Measure(Node node, double timeS)
    {
        NodeSensor sensor = node.Sensor!;
        var model = (RssSpec)_deployment.TrueModel(sensor.ModelName);
        double milliwatts = _deployment.Several.FloorDbm is { } floorDbm ? double.Exp10((floorDbm + sensor.Gain) / 10) : 0;
        for (int k = 0; k < _paths.Count; k++)
        {
            // A sensor measures a little before or after the end of its step.
            int step = (int)Math.Round((timeS - _paths[k].StartS) / _deployment.StepS);
            if (step >= 0 && step < _powersDb[k].Length)
            {
                (double x, double y) = _paths[k].At(timeS);
                milliwatts += double.Exp10((model.Expected(node.RangeTo(x, y), sensor.Gain) + _powersDb[k][step]) / 10);
            }
        }

        double? value = _deployment.Simulation.DrawOutlier(_noise) ? SyntheticWorld.AbsurdDbm
            : milliwatts > 0 ? Normal.Sample(_noise, 10 * Math.Log10(milliwatts), model.SigmaDb * NoiseFactor())
            : null;
        if (value is { } read)
        {
            _log?.Add(new(timeS, node.Id, read));
        }

        return value;
    }

    private static IReadOnlyList<SimulatedTargetSpec> SpecsOf(Deployment deployment) => deployment.Simulation.Targets ??
    [
        new()
        {
            EntersS = deployment.Simulation.TargetEntersS,
            LeavesS = deployment.Simulation.TargetLeavesS,
            From = deployment.Target.Start is { } start ? new(start.X, start.Y) : null,
        },
    ];

    private double NoiseFactor() => _deployment.Simulation.ReadingMixture?.DrawFactor(_noise) ?? 1;

    private double StepAt(double timeS) => Math.Ceiling(Math.Round(timeS / _deployment.StepS, 6));

    private Truth DrawPath(SimulatedTargetSpec target, int first, int steps, Random random)
    {
        IReadOnlyList<TruthPoint> path = TargetPaths.Draw(
            _deployment with
            {
                Target = _deployment.Target with { Start = target.From is { } from ? new(from.X, from.Y) : null },
                Simulation = _deployment.Simulation with { Steps = target.To is null ? steps : 0 },
            },
            random).Points;
        return new([.. Enumerable.Range(0, steps + 1)
            .Select(step => At(step) with { TimeS = (first + step) * _deployment.StepS })]);

        TruthPoint At(int step)
        {
            double part = (double)step / Math.Max(steps, 1);
            return target.To is { } to
                ? new(0, double.Lerp(path[0].X, to.X, part), double.Lerp(path[0].Y, to.Y, part))
                : path[step];
        }
    }
}
