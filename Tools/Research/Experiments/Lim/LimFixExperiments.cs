using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Il.Heap;
using NanoMote.Il.Metering;
using NanoMote.Planning;
using NanoMote.Simulation;
using Position = (double X, double Y);

namespace NanoMote.Experiments;

/// <summary>Lim, chapters 5 to 7. The spacing of the 5 x 5 grid was in a figure; here it is 44 m, as in the preset.</summary>
internal static class LimFixExperiments
{
    private const int MeteredRuns = 20;
    private const int NearestReadings = 8;

    // As good as no knowledge of the power.
    private const double UnknownDb = 30;

    private static readonly Position[] _fivePositions = [(20, 20), (130, 10), (140, 140), (20, 150), (200, 200)];
    private static readonly Position[] _corner = [(200, 200)];

    private static readonly string[] _methodNames = ["LS", "RLS", "ML-LS", "ML-RLS"];
    private static readonly double[] _variances = [0.01, 0.1, 1];
    private static readonly double[] _startSigmasDb = [0.1, 1, 4, 6];

    private static readonly (string Name, int Particles)[] _starters =
        [("ML fix", 0), ("search, 64 particles", 64), ("search, 200 particles", 200)];

    public static IEnumerable<Experiment> All =>
    [
        new("lim-5.1", "Lim table 5.1: fixes of a target of known power, at five places", 1000, KnownPower),
        new("lim-6.1", "Lim table 6.1: fixes of a target of unknown power, at (200, 200)", 1000, UnknownPower),
        new("lim-7.6", "Lim 7.6: two targets of unknown power from one set of readings", 1000, TwoAtOnce),
        new("lim-start", "A fix against the particle search, for starting one track from eight readings", 1000, Starts),
    ];

    private static IEnumerable<Finding> KnownPower(Trial trial) => MeasureAll(
        trial,
        from row in new (double Variance, string Ls, string Ml)[]
        {
            (0.01, "1.38", "0.44"), (0.1, "4.52", "1.45"), (1, "14.19", "10.57"),
        }
        from method in new Method[]
        {
            new("LS", FixMethod.LeastSquares, row.Ls), new("ML", FixMethod.LikelihoodFromLeastSquares, row.Ml),
        }
        select new Case(method, row.Variance, 0, [.. _fivePositions.Select(position => new[] { position })]));

    private static IEnumerable<Finding> UnknownPower(Trial trial) => MeasureAll(
        trial,
        from row in new (double Variance, string[] Paper)[]
        {
            (0.01, ["1.66", "0.52", "0.50", "0.49"]), (0.1, ["5.59", "1.73", "1.50", "1.50"]),
            (0.5, ["11.06", "4.42", "4.23", "3.44"]), (1, ["14.20", "6.75", "6.81", "4.98"]),
        }
        from method in _methodNames.Select((name, i) => new Method(name, (FixMethod)i, row.Paper[i]))
        select new Case(method, row.Variance, UnknownDb, [_corner]));

    private static IEnumerable<Finding> TwoAtOnce(Trial trial) => MeasureAll(
        trial,
        from variance in _variances
        from pair in new (string Name, Position[] Positions, string Paper)[]
        {
            ("far apart", [(40, 70), (160, 130)], "the better"), ("in one cell", [(66, 70), (90, 86)], "the worse"),
        }
        select new Case(new(pair.Name, FixMethod.Finder, pair.Paper), variance, UnknownDb, [pair.Positions]));

    private static IEnumerable<Finding> MeasureAll(Trial trial, IEnumerable<Case> cases) =>
        trial.EachCase(cases, one => Measure(trial, one).ToArray()).SelectMany(findings => findings);

    /// <summary>Every method meets the same noise.</summary>
    private static IEnumerable<Finding> Measure(Trial trial, Case one)
    {
        (Method method, double variance, double powerSigmaDb, Position[][] scenes) = one;
        LimBench bench = new(FieldOf(Math.Sqrt(variance), powerSigmaDb, scenes[0].Length));
        Random random = new Seeds(trial.Seed, 0).For(Draw.Noise);
        List<double> ours = [], exact = [];
        for (int run = 0; run < trial.Runs; run++)
        {
            trial.Cancellation.ThrowIfCancellationRequested();
            foreach (Position[] targets in scenes)
            {
                double[] readings = bench.Read(targets, random);
                bench.Offer(readings);
                ours.AddRange(Errors(bench.Fix(method.Fix, targets.Length), targets));
                exact.AddRange(Errors(bench.FixInDouble(method.Fix, targets.Length, readings), targets));
            }
        }

        string label = $"{variance} dB², {method.Name}";
        yield return new(label, "mean error, m", ours.Average(), method.Paper);
        yield return new(label, "over that in double", ours.Average() / exact.Average());
        if (method.Fix is FixMethod.LikelihoodFromLeastSquares or FixMethod.LikelihoodFromRatios)
        {
            double bound =
                scenes.Average(scene => Math.Pow(FixBound.Of(bench.Nodes, scene[0].X, scene[0].Y).ErrorM(powerSigmaDb), 2));
            yield return new(label, "RMS error over the bound's", Math.Sqrt(ours.Average(error => error * error) / bound));
        }

        if (variance == 0.01)
        {
            (double instructions, int heap) = Metered.Run(FixCost, (bench.Deployment, (int)method.Fix, scenes, trial.Seed));
            yield return new(label, "instructions", instructions);
            yield return new(label, "heap, bytes", heap);
        }
    }

    private static Deployment FieldOf(double sigmaDb, double powerSigmaDb, int max) =>
        LimBench.Load($"models.rss.sigma_db={sigmaDb}") with { Several = new() { Most = max, PowerSigmaDb = powerSigmaDb } };

    /// <summary>Of one or two fixes, in the order that suits the targets.</summary>
    private static double[] Errors(Position[] fixes, Position[] targets) =>
        new Position[][] { [fixes[0], fixes[^1]], [fixes[^1], fixes[0]] }
        .Select(schedule => targets.Zip(schedule, (target, fix) => double.Hypot(target.X - fix.X, target.Y - fix.Y)).ToArray())
        .MinBy(errors => errors.Sum())!;

    private static (double, int) FixCost((Deployment Field, int Method, Position[][] Scenes, int Seed) job)
    {
        LimBench bench = new(job.Field);
        Random random = new Seeds(job.Seed, 0).For(Draw.Noise);
        long instructions = 0;
        for (int run = 0; run < MeteredRuns; run++)
        {
            Position[] targets = job.Scenes[run % job.Scenes.Length];
            bench.Offer(bench.Read(targets, random));
            instructions -= Meter.Instructions;
            bench.Fix((FixMethod)job.Method, targets.Length);
            instructions += Meter.Instructions;
        }

        return ((double)instructions / MeteredRuns, HeapSize.Of(bench.Finder).ObjectBytes + HeapSize.Of(bench.Fit).ObjectBytes);
    }

    private static IEnumerable<Finding> Starts(Trial trial) => trial.EachCase(
        from sigmaDb in _startSigmasDb from starter in _starters select (SigmaDb: sigmaDb, starter.Name, starter.Particles),
        one =>
        {
            (double rmsM, double instructions) =
                Metered.Run(Start, (FieldOf(one.SigmaDb, 0, 1), one.Particles, trial.Runs, trial.Seed, trial.Cancellation));
            string label = $"{one.SigmaDb} dB, {one.Name}";
            return new Finding[] { new(label, "RMS error, m", rmsM), new(label, "instructions", instructions) };
        }).SelectMany(findings => findings);

    /// <summary>The first estimate of a target anywhere in the area; by a fix if there are no particles.</summary>
    private static (double, double) Start(
        (Deployment Field, int Particles, int Runs, int Seed, CancellationToken Cancellation) job)
    {
        LimBench bench = new(job.Field);
        SensorTable sensors = bench.Readings.Sensors;
        ReadingSet set = new(NearestReadings, sensors.Models[0]);
        Tracker tracker = new(new ParticleFilter(Math.Max(job.Particles, 8), NearestReadings, bench.Gateway.Motion, job.Seed),
            sensors, bench.Area, 1);
        Random random = new Seeds(job.Seed, 0).For(Draw.Noise);
        double squares = 0, instructions = 0;
        for (int run = 0; run < job.Runs; run++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            Position target = job.Field.Area.At(random.NextDouble(), random.NextDouble());
            set.Clear();
            tracker.Stop();
            bench.Readings.Count = 0;
            foreach ((int sensor, double dbm) in bench.Read([target], random).Index().OrderByDescending(row => row.Item)
                .Take(NearestReadings))
            {
                set.Offer(sensors, sensor, bench.Counts(dbm), 0);
                bench.Readings.Offer(sensor, bench.Counts(dbm), 0);
            }

            instructions -= Meter.Instructions;
            if (job.Particles != 0)
            {
                tracker.Step(set);
            }

            Position found =
                job.Particles == 0 ? bench.Fix(FixMethod.Finder, 1)[0] : bench.Metres(tracker.Estimate.X, tracker.Estimate.Y);
            instructions += Meter.Instructions;
            squares += Math.Pow(double.Hypot(found.X - target.X, found.Y - target.Y), 2);
        }

        return (Math.Sqrt(squares / job.Runs), instructions / job.Runs);
    }

    /// <summary>A way to fix a target, with its name and its error in the paper.</summary>
    private sealed record Method(string Name, FixMethod Fix, string Paper);

    /// <summary>The paper's "noise power" is a variance in dB squared. A scene is where its targets stand.</summary>
    private sealed record Case(Method Method, double Variance, double PowerSigmaDb, Position[][] Scenes);
}
