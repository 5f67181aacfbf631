using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>Lim 8.7 over the radio, and harder cases that the thesis does not try. Its errors are given only as plots.</summary>
internal static class LimTrackExperiments
{
    /// <summary>Two targets that are in one position in step 45.</summary>
    public const string Crossing = """
        simulation.targets=[{"enters_s":1,"leaves_s":90,"from":{"x":10,"y":30},"to":{"x":170,"y":130}},
        {"enters_s":3,"leaves_s":88,"power_db":-0.46,"from":{"x":20,"y":150},"to":{"x":160,"y":10}}]
        """;

    public const string Three = """
        simulation.targets=[{"enters_s":1,"leaves_s":80},{"enters_s":3,"leaves_s":63,"power_db":-3},
        {"enters_s":20,"leaves_s":50,"power_db":3}]
        """;

    public const string Empty = "simulation.targets=[]";

    private const int MeteredRuns = 10;

    private static readonly (string Name, string[] Settings)[] _cases =
    [
        ("the paper's", []),
        ("empty field", [Empty]),
        ("crossing", [Crossing]),
        ("three targets", [Three, "several.most=4", "filter.active_sensors=20"]),
        ("20 % of frames lost", ["radio.loss=0.2"]),
        ("1 dB", ["models.rss.sigma_db=1"]),
        ("4 dB", ["models.rss.sigma_db=4"]),
        ("4 dB, all 25 awake", ["models.rss.sigma_db=4", "filter.active_sensors=25"]),
        ("4 dB, empty field", ["models.rss.sigma_db=4", Empty]),
    ];

    public static IEnumerable<Experiment> All =>
    [
        new("lim-8.7", "Lim 8.7: a changing number of targets of unknown power", 100, OverTheRadio),
        new("lim-8.7-double", "Lim 8.7: the tracker in fixed point against double, on the readings of all 25 sensors", 100,
            Twins),
    ];

    private static IEnumerable<Finding> OverTheRadio(Trial trial)
    {
        foreach ((string name, string[] settings) in _cases)
        {
            SimulationSummary ours = trial.Simulate(LimBench.Preset, settings);
            SetSummary set = ours.Targets!;
            yield return new(
                name, "steps with the right count, %", 100 * set.RightCountShare, settings is [] ? "\"accurate\"" : null);
            yield return new(name, "false tracks a run", (double)set.FalseTracks / trial.Runs);
            if (!settings.Contains(Empty))
            {
                yield return new(name, "OSPA, m", set.OspaM);
                yield return new(name, "RMS error of the tracks, m", ours.RmseM);
                yield return new(name, "steps to see a birth, mean", set.MeanBirthDelay ?? 0);
                yield return new(name, "steps to see a birth, worst", set.WorstBirthDelay ?? 0);
                yield return new(name, "steps to see a death, worst", set.WorstDeathDelay ?? 0);
                yield return new(name, "changes of id a run", (double)set.IdSwitches / trial.Runs);
            }

            CostReport cost = CostAnalysis.Measure(
                LimBench.Load(settings), null, Math.Min(trial.Runs, MeteredRuns), trial.Seed, trial.OnRun, trial.Cancellation);
            yield return new(name, "instructions a step", cost.LeaderIlPerStep);
            yield return new(name, "instructions, worst step", cost.LeaderIlWorstStep);
            yield return new(name, "heap, bytes", cost.LeaderHeapBytes);
        }
    }

    private static IEnumerable<Finding> Twins(Trial trial)
    {
        foreach ((string name, string[] settings) in _cases.Where(row =>
            row.Name is "the paper's" or "three targets" or "1 dB" or "4 dB"))
        {
            Deployment field = LimBench.Load(settings);
            (SetScore[] ours, SetScore[] exact) = (Run(false), Run(true));
            yield return new(name, "OSPA, m", SetSummary.Of(ours).OspaM);
            yield return new(name, "OSPA over that in double", SetSummary.Of(ours).OspaM / SetSummary.Of(exact).OspaM);
            yield return new(name, "median error over that in double", MedianM(ours) / MedianM(exact));

            SetScore[] Run(bool inDouble) => trial.EachRun(seeds => new LimBench(field).Track(seeds, inDouble));
        }
    }

    private static double MedianM(SetScore[] scores) => TrackScore.Pool([.. scores.Select(score => score.Paired)]).MedianM;
}
