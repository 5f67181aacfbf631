using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Calibration;

/// <summary>
/// Chooses a tuning by replaying the walk through the mote code. It descends one factor at a time on a cost in
/// logarithms, where 0.01 is worth 1 % of error. Seeds are fixed, so the same walk gives the same answer.
/// </summary>
internal sealed class Tuner
{
    private const int Particles = 256;

    // People walk a calibration track slowly, so part of the cost is the error at twice the speed.
    private const double HurriedShare = 1.0 / 3;

    // Halving the step doubles the work and the traffic, so it must gain this much.
    private const double HalvedStepPrice = 0.03;

    // The truth should lie in the reported 95 % ellipse about this often.
    private const double LeastCoverage = 0.90;
    private const double MostCoverage = 0.95;
    private const double CoveragePrice = 0.4;

    // A trial gets as many seeds as fit in this many steps.
    private const int StepsPerTrial = 2400;
    private const int MostSeeds = 8;
    private const int MostSweeps = 3;

    private static readonly double[] _stepsS = [1, 0.5, 0.25, 0.2, 0.1, 0.05];

    private readonly FieldDraft _draft;
    private readonly CancellationToken _cancellation;
    private readonly double[] _steps;
    private readonly Knob[] _knobs;
    private readonly Excerpt[] _hurried;
    private readonly Dictionary<Tuning, double> _costs = [];

    public Tuner(PairedWalk walk, FieldDraft draft, CancellationToken cancellation)
    {
        _draft = draft;
        _cancellation = cancellation;
        _steps = StepsFor(walk.IntervalS);
        Excerpts = Excerpt.From(walk, _steps[^1]);
        _hurried = [.. Excerpts.Select(excerpt => excerpt.Hurried())];

        // Fading that follows the place flattens a fitted path loss. A range's scale has no such bias.
        double[] tilts = walk.Walk.Kind == SensorKind.Rss ? [0.9, 1, 1.08, 1.16, 1.25, 1.35] : [1];
        _knobs =
        [
            new([1, 1.4, 2, 2.8, 4, 5.6, 8], 2, 0.02, tuning => tuning.Agility, (tuning, value) => tuning with { Agility = value }),
            new([1, 1.15, 1.3, 1.5, 1.75, 2, 2.5, 3, 4, 6], 1, 0, tuning => tuning.Inflation,
                (tuning, value) => tuning with { Inflation = value }),
            new(tilts, 1, 0.4, tuning => tuning.Tilt, (tuning, value) => tuning with { Tilt = value }),
            new([0.06, 0.12, 0.25, 0.5, 1, 2], 0.5, 0.01, tuning => tuning.Memory, (tuning, value) => tuning with { Memory = value }),
        ];
    }

    public IReadOnlyList<Excerpt> Excerpts { get; }

    /// <summary>Tries ever shorter steps, each from the tuning of the one before, until two in a row bring nothing.</summary>
    public Tuning Tune()
    {
        Tuning best = Descend(_knobs.Aggregate(new Tuning(_steps[0], 1, 1, 1, 1, Particles), (t, knob) => knob.Set(t, knob.Usual)));
        Tuning last = best;
        int misses = 0;
        foreach (double stepS in _steps.Skip(1).TakeWhile(_ => misses < 2))
        {
            last = Descend(last with { StepS = stepS });
            (best, misses) = Cost(last) < Cost(best) ? (last, 0) : (best, misses + 1);
        }

        return best;
    }

    /// <summary>How well a tuning tracks the walk.</summary>
    public TrackScore Score(Tuning tuning) => Replay(Excerpts, tuning);

    /// <summary>The weighted logarithm of the errors on the walk and on the walk in a hurry.</summary>
    public double LogError(Tuning tuning) => LogError(tuning, Score(tuning));

    /// <summary>A step much shorter than a sensor's interval would mostly be empty.</summary>
    private static double[] StepsFor(double intervalS)
    {
        double slowS = Math.Min(intervalS, DeploymentRules.MaxStepS);
        double[] steps = intervalS < 2 ? _stepsS : [Math.Round(slowS), Math.Round(slowS / 2), .. _stepsS];
        return [.. steps.Distinct().Where(stepS => stepS >= slowS / 4.4)];
    }

    private Tuning Descend(Tuning tuning)
    {
        Tuning? before = null;
        for (int sweep = 0; sweep < MostSweeps && tuning != before; sweep++)
        {
            before = tuning;
            foreach (Knob knob in _knobs)
            {
                Tuning raised = Slide(tuning, knob, 1);
                tuning = raised != tuning ? raised : Slide(tuning, knob, -1);
            }
        }

        return tuning;
    }

    private Tuning Slide(Tuning tuning, Knob knob, int direction)
    {
        while (knob.Turn(tuning, direction) is { } next && Cost(next) < Cost(tuning))
        {
            tuning = next;
        }

        return tuning;
    }

    private double Cost(Tuning tuning)
    {
        if (!_costs.TryGetValue(tuning, out double cost))
        {
            TrackScore score = Score(tuning);
            _costs[tuning] = cost = LogError(tuning, score)
                + (CoveragePrice * Math.Abs(score.Coverage - Math.Clamp(score.Coverage, LeastCoverage, MostCoverage)))
                - (HalvedStepPrice * Math.Log2(tuning.StepS))
                + _knobs.Sum(knob => knob.Price(tuning));
        }

        return cost;
    }

    private double LogError(Tuning tuning, TrackScore score) =>
        double.Lerp(Math.Log(score.RmseM), Math.Log(Replay(_hurried, tuning).RmseM), HurriedShare);

    private TrackScore Replay(IReadOnlyList<Excerpt> excerpts, Tuning tuning)
    {
        Deployment deployment = _draft.For(tuning);
        double steps = Excerpts.Sum(excerpt => excerpt.DurationS) / Math.Min(tuning.StepS, 1);
        int seeds = (int)Math.Clamp(StepsPerTrial / steps, 1, MostSeeds);
        var scores = new TrackScore[seeds * excerpts.Count];

        // Planned once on this thread, so that a field which the motes cannot hold is refused in plain words.
        _ = new NetworkPlan(deployment, new Seeds(1, 0));
        Parallel.For(0, scores.Length, new ParallelOptions { CancellationToken = _cancellation }, run =>
            scores[run] = excerpts[run % excerpts.Count].Replay(deployment, seed: 1 + run, _cancellation));
        return TrackScore.Pool(scores);
    }

    /// <summary>
    /// One factor of a tuning. One walk is a small sample, so leaving the usual value has a price, which grows with the
    /// square of the logarithm of the ratio.
    /// </summary>
    private sealed record Knob(
        double[] Values, double Usual, double Stiffness, Func<Tuning, double> Get, Func<Tuning, double, Tuning> Set)
    {
        public double Price(Tuning tuning) => Stiffness * Math.Pow(Math.Log(Get(tuning) / Usual), 2);

        public Tuning? Turn(Tuning tuning, int direction)
        {
            int place = Array.IndexOf(Values, Get(tuning)) + direction;
            return place >= 0 && place < Values.Length ? Set(tuning, Values[place]) : null;
        }
    }
}
