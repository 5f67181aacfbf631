using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Calibration;

/// <summary>
/// Chooses a tuning by replaying the walk through the mote code. It is coordinate descent on an objective that is the
/// logarithm of the RMS error plus penalties, so a penalty of 0.01 is worth 1 % of error. Seeds are fixed, so the same walk gives
/// the same answer. The penalties and the values to try are chosen, not derived; docs/calibration.md has their effect.
/// </summary>
internal sealed class Tuner
{
    private const int Particles = 256;

    // People walk a calibration track slowly, so part of the cost is the error at twice the speed.
    private const double HurriedShare = 1.0 / 3;

    // Too little agility does more harm on a later walk than too much, so going below the usual must gain this much.
    private const double UsualAgility = 2;
    private const double LowAgilityPenalty = 0.03;

    // Halving the step doubles the work and the traffic, so it must take this much off the error at twice the speed.
    private const double HalvedStepPenalty = 0.06;

    // The truth should lie in the reported 95 % ellipse about this often. A later walk will do worse than the one fitted.
    private const double MinCoverage = 0.92;
    private const double MaxCoverage = 0.96;
    private const double LowCoveragePenalty = 0.4;
    private const double HighCoveragePenalty = 0.025;

    // Seeds alone move the cost by about this much.
    private const double MinGain = 0.01;

    // The simulator's work, in steps of one mote, where a leader's filter counts as several motes. A trial gets as many
    // seeds as fit in its share, and the search ends with the best so far when the whole is spent.
    private const int WorkPerTrial = 50_000;
    private const int MaxWork = 10_000_000;
    private const int FilterWork = 12;
    private const int MaxSeeds = 12;
    private const int MaxSweeps = 2;

    // Each seed starts at another time, up to this far into an excerpt, so that one lucky start decides nothing.
    private const double LatestStart = 0.25;

    private static readonly double[] _stepsS = [0.5, 0.25, 0.2, 0.1, 0.05];

    private static readonly Parameter _inflation =
        new([1, 1.15, 1.3, 1.5, 1.75, 2, 2.5, 3, 4, 6], 1, 0, t => t.Inflation, (t, value) => t with { Inflation = value });

    private readonly PairedWalk _walk;
    private readonly FieldDraft _draft;
    private readonly Action? _onRun;
    private readonly CancellationToken _cancellation;
    private readonly double[] _steps;
    private readonly Parameter[] _parameters;
    private readonly Excerpt[] _hurried;
    private readonly Dictionary<Tuning, (TrackScore Walked, TrackScore Hurried)> _trials = [];
    private double _work;

    public Tuner(PairedWalk walk, FieldDraft draft, Action? onRun, CancellationToken cancellation)
    {
        _walk = walk;
        _draft = draft;
        _onRun = onRun;
        _cancellation = cancellation;
        _steps = StepsFor(walk.IntervalS);
        Excerpts = Excerpt.From(walk, _steps[^1]);
        _hurried = [.. Excerpts.Select(excerpt => excerpt.Hurried())];
        _parameters =
        [
            new(draft.MayTilt ? [0.87, 1, 1.15, 1.3] : [1], 1, 0.5, t => t.Tilt, (t, value) => t with { Tilt = value }),
            new([1.4, UsualAgility, 2.8, 4, 5.6, 8], UsualAgility, 0.01,
                t => t.Agility, (t, value) => t with { Agility = value }),
            new([0.06, 0.12, 0.25, 0.5, 1, 2], 0.5, 0.01, t => t.Memory, (t, value) => t with { Memory = value }),
        ];
    }

    public IReadOnlyList<Excerpt> Excerpts { get; }

    /// <summary>Tries ever shorter steps, each from the last tuning, until one is short enough or two fail.</summary>
    public Tuning Tune()
    {
        Tuning fitted = new(_steps[0], Tilt: 1, Inflation: 1, Agility: 1, Memory: 1, Particles);
        Tuning best = Descend(_parameters.Aggregate(fitted, (tuning, parameter) => parameter.Set(tuning, parameter.Usual)));
        Tuning last = best;
        int misses = 0;
        foreach (double stepS in _steps.Skip(1).TakeWhile(_ => misses < 2 && _work < MaxWork && !IsShortEnough(last)))
        {
            last = Descend(last with { StepS = stepS });
            (best, misses) = StepObjective(last) < StepObjective(best) ? (last, 0) : (best, misses + 1);
        }

        return best;
    }

    /// <summary>How well a tuning tracks the walk.</summary>
    public TrackScore Score(Tuning tuning) => Try(tuning).Walked;

    /// <summary>The weighted logarithm of the errors on the walk and on the walk in a hurry.</summary>
    public double LogError(Tuning tuning) =>
        double.Lerp(Math.Log(Try(tuning).Walked.RmseM), Math.Log(Try(tuning).Hurried.RmseM), HurriedShare);

    /// <summary>
    /// A step much shorter than a sensor's interval would mostly be empty. One of a second or more makes the track late,
    /// which the replay does not score, so it is tried only for sensors that are slow themselves.
    /// </summary>
    private static double[] StepsFor(double intervalS)
    {
        double slowS = Math.Min(intervalS, DeploymentRules.MaxStepS);
        double[] steps = [Math.Round(slowS), Math.Round(slowS / 2), Math.Round(slowS / 4), .. _stepsS];
        return [.. steps.Distinct().Where(stepS => stepS >= slowS / 4.4)];
    }

    /// <summary>A shorter step cannot help if few readings share this one, and the target hardly moves in it.</summary>
    private bool IsShortEnough(Tuning tuning) =>
        tuning.StepS <= 2 * _walk.IntervalS && _draft.SpeedMps(tuning) * tuning.StepS < Score(tuning).RmseM / 3;

    private Tuning Descend(Tuning start)
    {
        Tuning tuning = Inflate(start);
        Tuning? before = null;
        for (int sweep = 0; sweep < MaxSweeps && tuning != before; sweep++)
        {
            before = tuning;
            tuning = _parameters.Aggregate(tuning, (changed, parameter) => LineSearch(changed, parameter, MinGain, Inflate));
        }

        return tuning;
    }

    /// <summary>Every other factor moves the coverage, so each is judged with the inflation that suits it.</summary>
    private Tuning Inflate(Tuning tuning) => LineSearch(tuning, _inflation, MinGain / 2, same => same);

    /// <summary>Raises a parameter for as long as that gains enough, or else lowers it.</summary>
    private Tuning LineSearch(Tuning start, Parameter parameter, double minGain, Func<Tuning, Tuning> settle)
    {
        Tuning tuning = start;
        for (int direction = 1; direction >= -1 && tuning == start; direction -= 2)
        {
            while (_work < MaxWork && parameter.Adjacent(tuning, direction) is { } changed
                && settle(changed) is var next && Objective(next) < Objective(tuning) - minGain)
            {
                tuning = next;
            }
        }

        return tuning;
    }

    private double Objective(Tuning tuning) => LogError(tuning) + CoveragePenalty(tuning)
        + _parameters.Sum(parameter => parameter.Penalty(tuning)) + (tuning.Agility < UsualAgility ? LowAgilityPenalty : 0);

    /// <summary>
    /// Inflating too much draws the estimate to the middle of the field, which suits a walk that keeps off the edges and no
    /// other. Coverage levels off near 1, so that side is judged by the logarithm of the misses.
    /// </summary>
    private double CoveragePenalty(Tuning tuning)
    {
        double coverage = Score(tuning).Coverage;
        return coverage > MaxCoverage && tuning.Inflation > 1
            ? HighCoveragePenalty * Math.Log((1 - MaxCoverage) / Math.Max(1 - coverage, 0.001))
            : LowCoveragePenalty * Math.Max(MinCoverage - coverage, 0);
    }

    private double StepObjective(Tuning tuning) =>
        Math.Log(Try(tuning).Hurried.RmseM) - (HalvedStepPenalty * Math.Log2(tuning.StepS));

    private (TrackScore Walked, TrackScore Hurried) Try(Tuning tuning) => _trials.TryGetValue(tuning, out var trial)
        ? trial
        : _trials[tuning] = (Replay(Excerpts, tuning), Replay(_hurried, tuning));

    private double Work(IReadOnlyList<Excerpt> excerpts, Tuning tuning)
    {
        // Every mote hears every report, so the radio's part grows with the square of a large network.
        int sensors = _walk.Recorded.Sensors.Count;
        double reports = Math.Clamp(sensors, FilterWork, DeploymentRules.MaxActiveSensors);
        double steps = excerpts.Sum(excerpt => excerpt.DurationS) / Math.Min(tuning.StepS, 1);
        return steps * (FilterWork + (sensors * reports / FilterWork));
    }

    private TrackScore Replay(IReadOnlyList<Excerpt> excerpts, Tuning tuning)
    {
        Deployment deployment = _draft.For(tuning);
        int seeds = (int)Math.Clamp(WorkPerTrial / Work(Excerpts, tuning), 1, MaxSeeds);
        _work += seeds * Work(excerpts, tuning);
        TrackScore[] scores = MonteCarlo.Each(
            seeds * excerpts.Count,
            run => excerpts[run / seeds].Without(LatestStart * (run % seeds) / seeds).Replay(deployment, 1 + run, _cancellation),
            _onRun, _cancellation);
        return TrackScore.Pool(scores) is { ErrorsM.Count: > 0 } pooled ? pooled : throw Excerpt.TooBroken(_walk);
    }

    /// <summary>
    /// One factor of a tuning. One walk is a small sample, so leaving the usual value has a penalty, which grows with the
    /// square of the logarithm of the ratio.
    /// </summary>
    private sealed record Parameter(
        double[] Values, double Usual, double Stiffness, Func<Tuning, double> Get, Func<Tuning, double, Tuning> Set)
    {
        public double Penalty(Tuning tuning) => Stiffness * Math.Pow(Math.Log(Get(tuning) / Usual), 2);

        public Tuning? Adjacent(Tuning tuning, int direction)
        {
            int index = Array.IndexOf(Values, Get(tuning)) + direction;
            return index >= 0 && index < Values.Length ? Set(tuning, Values[index]) : null;
        }
    }
}
