using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>Vemula's chapters 6 to 8, on simulated motes: detectors, fusion between leaders, and two tiers.</summary>
internal static class ClusterExperiments
{
    private const string Rms = "RMS error, m";

    // The target's process noise is a mixture with the variances 0.035 and 0.35, and the motes are told 0.015.
    private static readonly string[] _wrongNoise =
    [
        "target.motion.memory_s=193", """simulation.motion={"kind":"constant-velocity","speed_mps":1.7,"memory_s":83}""",
        """simulation.motion_mixture={"share":0.4,"factor":3.16}""",
    ];

    // The motes are told a tenth of the process noise's variance and a fifth of the bearings' noise.
    private static readonly string[] _misled =
    [
        "target.motion.memory_s=480", """simulation.motion={"kind":"constant-velocity","speed_mps":1.3,"memory_s":48}""",
        .. FilterExperiments.FifthOfTheNoise,
    ];

    public static IEnumerable<Experiment> All =>
    [
        new("vemula-binary", "Vemula 6.7: 264 detectors and an unknown power; 1000 particles", 100, Binary),
        new("binary-ble", "Recorded Bluetooth strengths as one bit, from NANOMOTE_DATA; a run is a seed", 3, OneBit.Findings),
        new("vemula-fusion", "Vemula 7.5.1: three leaders with one bearing each; 1000 particles", 100, Fusion),
        new("vemula-fusion-rate", "Vemula 7.5.2: two clusters that send every so many steps; 500 particles", 50, Rate),
        new("vemula-tiers", "Vemula 8.4: 480 detectors in 49 clusters; 2000 particles", 100, Tiers),
    ];

    /// <summary>The two clusters of 7.5.2. Each of its six sensors reads three things, and so is three motes here.</summary>
    public static Deployment TwoClusters(params string[] settings)
    {
        Deployment field = DeploymentFile.Load("fusion-field",
        [
            """area={"min_x":-50,"min_y":-50,"max_x":250,"max_y":250}""", "step_s=0.1", "simulation.steps=300",
            """target.motion={"kind":"constant-velocity","speed_mps":7.07,"memory_s":3333}""",
            "target.start.heading_rad=0.7854", "target.start.heading_sigma_rad=0.014", "filter.active_sensors=9",
            "radio.range_m=200", .. settings,
        ]);
        Dictionary<string, SensorModelSpec> models = new()
        {
            ["bearing"] = new BearingSpec(0.01),
            ["power"] = new RssSpec(-50, 1, 1),
            ["speed"] = new SpeedSpec(1),
        };
        (double X, double Y)[] positions = [(26, 45), (45, 90), (65, 30), (95, 150), (100, 20), (150, 50)];
        return field with
        {
            Models = models,
            Sensors =
            [
                .. from position in positions.Index()
                   from model in models.Keys
                   select new SensorSpec($"{model}{position.Index}", position.Item.X, position.Item.Y) { Model = model },
            ],
            Leaders = [new("west", 55, 95), new("east", 105, 33), new("hub", 200, 200)],
            ClusterCapacity = 9,
        };
    }

    private static IEnumerable<Finding> Binary(Trial trial)
    {
        const string Costs = "filter.kind=cost-reference-1";
        string[] smaller = ["models.detector.radius_m=25", "simulation.models.detector.radius_m=25"];
        yield return FilterExperiments.Bound(trial, Field());
        Squares[][] runs = trial.EachRun(seeds => Errors(Field(), seeds, trial.Cancellation));
        IEnumerable<Finding> findings = Within("auxiliary", [.. runs.Select(run => run[0].PositionM2)], 6, "about 100")
            .Concat(Within("double, power known", [.. runs.Select(run => run[1].PositionM2)], 6, null))
            .Concat(Within(trial, "cost-reference", Field(Costs), 6, "about 100"))
            .Concat(Within(trial, "auxiliary, radius 25 m", Field(smaller), 6, null))
            .Concat(Within(trial, "auxiliary, 20 % loss", Field("radio.loss=0.2"), 6, null))
            .Concat(Within(trial, "auxiliary, wrong noise", Field(_wrongNoise), 12, "95 within 20 m"))
            .Concat(Within(trial, "cost-reference, wrong noise", Field([Costs, .. _wrongNoise]), 12, "95"));
        foreach (Finding finding in findings)
        {
            yield return finding;
        }

        static Deployment Field(params string[] settings) =>
            DeploymentFile.Load("binary-field", ["filter.kind=auxiliary", "filter.particles=1000", .. settings]);
    }

    private static IEnumerable<Finding> Fusion(Trial trial)
    {
        const string Alone = "fusion.feedback=false";
        const string Costs = "filter.kind=cost-reference-1";
        return new (string Name, string[] Settings, string? Paper)[]
        {
            ("central", ["protocol=central"], null),
            ("one Gaussian", [], "96"),
            ("one Gaussian, no feedback", [Alone], null),
            ("two Gaussians", ["fusion.summary=mixture"], "about 100"),
            ("cost-reference", [Costs], "86"),
            ("best particle", [Costs, "fusion.summary=best"], null),
            ("one Gaussian, 20 % loss", ["radio.loss=0.2"], null),
            ("one Gaussian, wrong noise", _misled, "57"),
            ("cost-reference, wrong noise", [Costs, .. _misled], null),
        }.SelectMany(row => Within(
            trial, row.Name, DeploymentFile.Load("fusion-field", ["filter.particles=1000", .. row.Settings]), 10, row.Paper))
            .Prepend(FilterExperiments.Bound(trial, DeploymentFile.Load("fusion-field", [])));
    }

    private static IEnumerable<Finding> Rate(Trial trial)
    {
        string[] best = ["filter.kind=cost-reference-1", "fusion.summary=best"];
        foreach ((int steps, bool isBest) in new[] { (1, false), (5, false), (10, false), (1, true) })
        {
            string name = $"{(isBest ? "best particle" : "one Gaussian")}, every {steps}";
            Deployment field = TwoClusters(["filter.particles=500", $"fusion.every_steps={steps}", .. isBest ? best : []]);
            SimulationSummary ours = trial.Simulate(field);
            yield return new(name, Rms, ours.RmseM, steps == 10 ? "very small loss" : null);
            yield return new(name, "bits between leaders a step", ours.LeaderBitsPerStep);
        }
    }

    private static IEnumerable<Finding> Tiers(Trial trial)
    {
        foreach ((int radiusM, string protocol) in
            from radiusM in (int[])[25, 6] from protocol in (string[])["binary", "tiers", "counts"] select (radiusM, protocol))
        {
            Deployment field = DeploymentFile.Load(
                "tiered-field", [$"protocol={protocol}", "filter.particles=2000", $"models.detector.radius_m={radiusM}"]);
            Squares[][] runs = trial.EachRun(seeds => Errors(field, seeds, trial.Cancellation));
            for (int i = 0; i < runs[0].Length; i++)
            {
                string name = $"{protocol}, radius {radiusM} m{(i == 0 ? "" : ", double")}";
                bool isPapers = protocol != "binary" && i == 0;
                yield return new(name, Rms, Math.Sqrt(runs.Average(run => run[i].PositionM2)), isPapers ? "about 10" : null);
                yield return new(
                    name, "RMS error, m/s", Math.Sqrt(runs.Average(run => run[i].VelocityM2)), isPapers ? "1.6" : null);
            }
        }
    }

    /// <summary>The motes' errors in a run and, where the gateway sees every bit or count, the reference filter's too.</summary>
    private static Squares[] Errors(Deployment field, Seeds seeds, CancellationToken cancellation)
    {
        using SimulatedRun run = new(field, seeds, recorded: true);
        RunRecord record = run.Finish(cancellation).Record!;
        DetectorReferenceFilter reference = new(record, field.Protocol == "counts", new Random(seeds.Run));
        return field.Protocol == "tiers" ? [Of(record.Track)] : [Of(record.Track), Of([.. reference.Follow()])];

        Squares Of(IReadOnlyList<TrackPoint> track) => new(
            TrackScore.Of(track, run.Truth, field.Area, SimulatedRun.ScoredTimes(field, run.Truth)).MseM2,
            track.Average(point =>
            {
                (double vx, double vy) = run.Truth.VelocityAt(point.TimeS, field.StepS);
                return Math.Pow(point.Vx - vx, 2) + Math.Pow(point.Vy - vy, 2);
            }));
    }

    private static Finding[] Within(Trial trial, string name, Deployment field, double limitM, string? paper) =>
        Within(name, [.. trial.Run(field).Select(run => run.Score.MseM2)], limitM, paper);

    private static Finding[] Within(string name, double[] runsM2, double limitM, string? paper) =>
    [
        new(name, Rms, Math.Sqrt(runsM2.Average())),
        new(name, $"% of runs within {limitM} m", 100.0 * runsM2.Count(one => one <= limitM * limitM) / runsM2.Length, paper),
    ];

    /// <summary>A run's mean squared errors in position and velocity.</summary>
    private sealed record Squares(double PositionM2, double VelocityM2);
}
