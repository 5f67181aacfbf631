using MathNet.Numerics.Distributions;
using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.MultiTarget;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

internal enum FixMethod
{
    LeastSquares,
    Ratios,
    LikelihoodFromLeastSquares,
    LikelihoodFromRatios,

    /// <summary>What the tracker does: the best closed form for each target, then maximum likelihood for all.</summary>
    Finder,
}

/// <summary>The mote's fixes and their twins in <c>double</c> on a field, fed directly by all its sensors.</summary>
internal sealed class LimBench
{
    public const string Preset = "two-targets";

    private readonly SensorPlan _sensorPlan;
    private readonly Source[] _sources;

    public LimBench(Deployment deployment)
    {
        NetworkPlan plan = new(deployment, new Seeds(1, 0));
        Deployment = deployment;
        Scale = plan.Scale;
        Nodes = plan.Field.Sensors;
        Gateway = plan.LeaderConfigOf(plan.Field.Gateway);
        _sensorPlan = plan.PlanOf(Nodes[0].Sensor!);
        Readings = new(((MultiTargetExtension)Gateway.Extension!).Config, Gateway.Neighbourhood.Sensors, Nodes.Count);
        Finder = new(Readings, Area);
        Fit = new(Readings.Config.TargetLimit, Nodes.Count);
        _sources = [.. Fit.Sources.Select(_ => new Source())];
    }

    public Deployment Deployment { get; }

    public FieldScale Scale { get; }

    public IReadOnlyList<Node> Nodes { get; }

    public LeaderConfig Gateway { get; }

    public PowerReadings Readings { get; }

    public TargetFinder Finder { get; }

    public Hypothesis Fit { get; }

    public Box Area => Gateway.Area;

    public RssSpec Model => (RssSpec)Nodes[0].Sensor!.Model;

    public static Deployment Load(params string[] settings) => DeploymentFile.Load(Preset, settings);

    public double LevelOf(double dbm) => (dbm - Model.RefPowerDbm) * SeveralPlan.NatsPerDb;

    /// <summary>What each sensor reads of some targets, in dBm.</summary>
    public double[] Read(IReadOnlyList<(double X, double Y)> targets, Random random, double powerDb = 0)
    {
        return [.. Nodes.Select(node => Normal.Sample(random, powerDb, Model.SigmaDb) + (10 * Math.Log10(Milliwatts(node))))];

        double Milliwatts(Node node) =>
            targets.Sum(target => double.Exp10(Model.Expected(node.RangeTo(target.X, target.Y), node.Sensor!.Gain) / 10));
    }

    /// <summary>A reading as a mote's sensor port gives it.</summary>
    public int Counts(double dbm) => _sensorPlan.Counts(dbm);

    public void Offer(double[] readingsDbm)
    {
        Readings.Count = 0;
        for (int sensor = 0; sensor < readingsDbm.Length; sensor++)
        {
            Readings.Offer(sensor, Counts(readingsDbm[sensor]), 0);
        }
    }

    /// <summary>
    /// The mote's fix from what was last offered. Where a closed form is singular, the sensors' centre stands in.
    /// </summary>
    public (double X, double Y)[] Fix(FixMethod method, int targets)
    {
        ClosedFix closed = Finder.Closed;
        Fit.Count = 0;
        if (method == FixMethod.Finder)
        {
            Finder.TryLocate(Fit, _sources, targets);
        }
        else
        {
            Finder.Fit.Evaluate(Fit, false);
            closed.Cancel(Fit);
            if (!(method is FixMethod.Ratios or FixMethod.LikelihoodFromRatios ? closed.TryRatios() : closed.TryLeastSquares()))
            {
                closed.Centre();
            }

            if (method is FixMethod.LeastSquares or FixMethod.Ratios)
            {
                return [Metres(closed.X, closed.Y)];
            }

            _sources[0].Free(closed.X, closed.Y, closed.PowerQ20(), Readings.Config);
            Fit.Add(_sources[0]);
            Finder.Fit.Run(Fit, TargetFinder.MaxSteps);
        }

        return [.. Enumerable.Range(0, Fit.Count).Select(k => Metres(Fit.At(k, Source.X), Fit.At(k, Source.Y)))];
    }

    /// <summary>The same in <c>double</c>.</summary>
    public (double X, double Y)[] FixInDouble(FixMethod method, int targets, double[] readingsDbm)
    {
        DoubleFixes fixes = new(this, readingsDbm);
        DoubleFit fit = fixes.Evaluate([]);
        if (method == FixMethod.Finder)
        {
            fit = Enumerable.Range(0, targets).Aggregate(fit, (known, _) => fixes.TryAdd(known) ?? known);
        }
        else
        {
            (int, double)[] used = fixes.Cancel(fit);
            (double x, double y) =
                (method is FixMethod.Ratios or FixMethod.LikelihoodFromRatios ? fixes.Ratios(used) : fixes.LeastSquares(used))
                ?? fixes.Centre(used);
            if (method is FixMethod.LeastSquares or FixMethod.Ratios)
            {
                return [(x, y)];
            }

            fit = fixes.With(fit, used, x, y);
        }

        fit = fixes.Run(fit, TargetFinder.MaxSteps);
        if (fit.Sources.Length > 1 && fit.Outliers != 0)
        {
            DoubleFit? again = fixes.TryAdd(fixes.Evaluate(fit.Sources[..^1], fit.Shift[..^3]));
            fit = fixes.Run(again?.Cost < fit.Cost ? again : fixes.Evaluate(fit.Sources, fit.Shift), TargetFinder.MaxSteps);
        }

        return [.. fit.Sources.Select((_, k) => (fit.State(k)[0], fit.State(k)[1]))];
    }

    public (double X, double Y) Metres(int x, int y) => (Scale.OriginX + (x * Scale.UnitM), Scale.OriginY + (y * Scale.UnitM));

    /// <summary>Scores one run of the tracker, with no network between it and the sensors. The field must have a floor.</summary>
    public SetScore Track(Seeds seeds, bool inDouble)
    {
        CrowdedWorld world = new(Deployment, seeds);
        MultiTargetTracker tracker = new(Readings, Area, Gateway.CoastLimitSteps);
        DoubleTracker twin = new(this);
        double[] timesS = [.. Enumerable.Range(1, Deployment.Simulation.Steps).Select(step => step * Deployment.StepS)];
        List<TrackPoint> track = [];
        foreach (double timeS in timesS)
        {
            double[] readingsDbm = [.. Nodes.Select(node => world.Measure(node, timeS)!.Value)];
            if (inDouble)
            {
                track.AddRange(twin.Step(timeS, readingsDbm));
                continue;
            }

            Offer(readingsDbm);
            tracker.Step();
            track.AddRange(tracker.Estimates.Take(tracker.Reported).Select(news => Scale.ToTrackPoint(timeS, news.State, news)));
        }

        return SetScore.Of(track, world.Paths, Deployment, timesS);
    }
}
