using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>Vemula 5.7, and an office with few anchors and much noise.</summary>
internal static class LocalizationExperiments
{
    private const string Worst95 = "95th percentile of the motes' RMS errors, m";

    public static IEnumerable<Experiment> All =>
    [
        new("locate-network", "Vemula 5.7.2: 48 motes and 16 uncertain beacons", 20, Network),
        new("locate-wrong-noise", "Vemula 5.7.2: noise taken for 0.1 dB that is a mixture with 1 dB and a bias", 20, WrongNoise),
        new("locate-selection", "Vemula 5.7.3: one of five beacons is not where it is said to be", 200, Selection),
        new("locate-office", "Self-localization of 36 motes from four beacons, with 4 dB of noise on all links", 20, Office),
        new("locate-fixed-point", "Self-localization in fixed point and in double", 10, LocatorCosts.Compare),
        new("locate-cost", "Instructions and heap of self-localization, with about 30 links a mote", 1, LocatorCosts.Count),
    ];

    /// <summary>The 95th percentile, over the motes of one layout, of each mote's RMS error over the runs.</summary>
    public static double Worst95M(Trial trial, LocalizationSpec spec, Func<Random, double> noise)
    {
        SurveyNode[] nodes = Scenes.LargeNetwork(new Seeds(trial.Seed, 0).For(Draw.Layout));
        IReadOnlyList<MotePosition>[] runs =
            Each(trial, random => Scenes.Linked(nodes, () => noise(random)).Locate(spec, trial.Cancellation));
        return nodes.Index().Where(node => !node.Item.IsAnchor)
            .Select(node => runs.Select(run => ErrorM(node.Item, run[node.Index])).RootMeanSquare()).Percentile(95);
    }

    public static double Gaussian(Random random) => Normal.Sample(random, 0, Scenes.Vemula.Sigma);

    public static double Mixture(Random random) =>
        random.NextDouble() < 0.8 ? Normal.Sample(random, 0, 1) : Normal.Sample(random, 3, 0.2);

    private static T[] Each<T>(Trial trial, Func<Random, T> run) => trial.EachRun(seeds => run(seeds.For(Draw.Noise)));

    /// <summary>A mote without a position is scored as if it were at the origin, so that giving up does not pay.</summary>
    private static double ErrorM(SurveyNode node, MotePosition mote) =>
        double.Hypot((mote.HasPosition ? mote.X : 0) - node.Place!.Value.X, (mote.HasPosition ? mote.Y : 0) - node.Place.Value.Y);

    private static IEnumerable<Finding> Network(Trial trial)
    {
        LocalizationSpec importance = Scenes.Vemula with { Method = "is" }, costs = Scenes.Vemula with { Method = "cs" };
        foreach ((string label, LocalizationSpec spec, string? paper) in new (string, LocalizationSpec, string?)[]
        {
            ("robust", Scenes.Vemula, null),
            ("LS", Scenes.Vemula with { Method = "ls" }, null),
            ("BS", Scenes.Vemula with { Method = "bs" }, "3.25"),
            ("IS", importance, "1.25"),
            ("IS, beacon links alone", importance with { Cooperate = false }, null),
            ("IS, trilateration proposal", importance with { Proposal = "trilateration" }, null),
            ("IS, 1000 samples about the beacons", importance with { Proposal = "beacons", Samples = 1000 }, null),
            ("IS, 1000 uniform samples", importance with { Proposal = "uniform", Samples = 1000 }, null),
            ("CS, L2, ellipse", costs, "4.2"),
            ("CS, L1, square", costs with { Cost = "l1", Region = "square" }, null),
            ("CS, fair, circle", costs with { Cost = "fair", Region = "circle" }, null),
        })
        {
            yield return new(label, Worst95, Worst95M(trial, spec, Gaussian), paper);
        }

        SurveyNode[] nodes = Scenes.LargeNetwork(new Seeds(trial.Seed, 0).For(Draw.Layout));
        Dictionary<string, double> squares = HybridBound.MeanSquaresM2(Scenes.Linked(nodes, () => 0), Scenes.Vemula);
        yield return new("hybrid bound", Worst95,
            nodes.Where(node => !node.IsAnchor).Select(node => Math.Sqrt(squares[node.Id])).Percentile(95));
    }

    private static IEnumerable<Finding> WrongNoise(Trial trial) =>
        from each in new (string Method, string? Paper)[] { ("is", "worse than CS"), ("cs", "better than IS"), ("robust", null) }
        select new Finding(
            each.Method, Worst95, Worst95M(trial, Scenes.Vemula with { Method = each.Method, Sigma = 0.1 }, Mixture), each.Paper);

    private static IEnumerable<Finding> Selection(Trial trial)
    {
        foreach (double offsetM in new[] { 0, 5, 10, 20 })
        {
            MotePosition[] Motes(bool selects) => Each(trial, random => Scenes.Selection(random, offsetM)
                .Locate(Scenes.Vemula with { Method = "bs", Select = selects, Cooperate = false, Rounds = 1 },
                    trial.Cancellation)[0]);

            static double RmseM(MotePosition[] motes) =>
                motes.Where(mote => mote.HasPosition).Select(mote => double.Hypot(mote.X, mote.Y)).RootMeanSquare();

            MotePosition[] chosen = Motes(true);
            string label = $"off by {offsetM} m on each axis";
            yield return new(label, "share of runs that leave it out",
                chosen.Average(mote => mote.LeftOut.Contains("displaced") ? 1 : 0), "rises");
            yield return new(label, "RMS error with selection, m", RmseM(chosen), "stays");
            yield return new(label, "RMS error with all beacons, m", RmseM(Motes(false)), "rises");
        }
    }

    private static IEnumerable<Finding> Office(Trial trial)
    {
        (string, double, bool)[] cases = [("equal gains, one way", 0, false), ("gains of 2 dB, both ways", 2, true)];
        foreach ((string label, double gainDb, bool bothWays) in cases)
        {
            LinkSurvey[] surveys = Each(trial, random => Scenes.Office(random, gainDb, bothWays));
            PositionScore[] Scores(Func<LinkSurvey, LocalizationSpec> specOf) => trial.EachCase(
                surveys, survey => PositionScore.Of(survey.Nodes, survey.Locate(specOf(survey), trial.Cancellation))!);

            double RmseM(Func<LinkSurvey, LocalizationSpec> specOf) => Pooled(Scores(specOf));

            static double Pooled(PositionScore[] scores) => scores.Select(score => score.RmseM).RootMeanSquare();

            LocalizationSpec spec = Scenes.OfficeLinks;
            PositionScore[] usual = Scores(_ => spec);
            yield return new(label, "RMS error, m", Pooled(usual));
            yield return new(label, "share of motes placed", usual.Sum(score => score.Motes) / (36.0 * trial.Runs));
            yield return new(label, "share inside their 95 % ellipse", usual.Average(score => score.Coverage));
            yield return new(label, "RMS error from beacon links alone, m", RmseM(_ => spec with { Cooperate = false }));
            yield return new(label, "RMS error of BS, m", RmseM(_ => spec with { Method = "bs" }));
            yield return new(
                label, "RMS error with a fitted model, m",
                RmseM(survey => new LinkModelFit(survey, null, null, null).Complete(spec, trial.Cancellation)!));
            yield return new(label, "hybrid bound without gains, m",
                Math.Sqrt(surveys.Average(survey => HybridBound.MeanSquaresM2(survey, spec).Values.Average())));
        }
    }
}
