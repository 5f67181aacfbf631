using NanoMote.Coding;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>What is known of one mote, and what is wrong with it.</summary>
internal sealed class MoteWatch(Node node, NetworkPlan plan)
{
    // Health goes out once, with no ACK. With a fifth of the frames lost, three in a row go missing once in 125 times.
    private const double MissedReports = 3.5;

    // When a mote is said to be in trouble. These limits are chosen, not derived.
    private const int MaxClockErrorUs = 20_000;
    private const int MaxClockAgeS = 300;
    private const int MinHeapBytes = 8 << 10;
    private const double MinJudged = 12;
    private const double MaxRejectedShare = 0.3;

    private readonly double _stepS = plan.Field.Deployment.StepS;
    private readonly double _everyS = Math.Ceiling(plan.Field.Deployment.Monitor.HealthEveryS / plan.Field.Deployment.StepS)
        * plan.Field.Deployment.StepS;

    // The report before the last, if both are of one boot; and the step from which the last one's counts have risen.
    private HealthEvent? _before;
    private int? _sinceStep;
    private double _judged;
    private double _rejected;

    public Node Node => node;

    /// <summary>Whether it boots at every wake, and follows no schedule.</summary>
    public bool SleepsDeeply { get; } = plan.Boards[node.Address].Hardware.Sleep == SleepKind.Deep;

    public HealthEvent? Health { get; private set; }

    public double HeardS { get; set; } = double.NegativeInfinity;

    /// <summary>The step of its latest reading.</summary>
    public int ReadStep { get; set; } = int.MinValue;

    /// <summary>Whether it reports its health, but has not been heard of yet.</summary>
    public bool IsAwaited => _everyS != 0 && double.IsInfinity(HeardS);

    private double? RejectedShare => _judged >= MinJudged ? _rejected / _judged : null;

    private double? AwakeShare => node.Sensor is not null && Health?.Step - _sinceStep is > 0 and int steps
        ? Math.Min(1, Rise(HealthFigure.MeasuredSteps) / (double)steps)
        : null;

    /// <summary>Whether a new report shows a reset since the last. A wake from deep sleep is none.</summary>
    public bool HasRestarted(HealthEvent health) => SleepsDeeply
        ? health[HealthFigure.Resets] > Health?[HealthFigure.Resets]
        : health[HealthFigure.UptimeS] < Health?[HealthFigure.UptimeS];

    public void Take(HealthEvent health)
    {
        bool hasSlept = SleepsDeeply && (health.Step - Health?.Step - 1) * _stepS > health[HealthFigure.UptimeS] + 1;
        _before = !hasSlept && health[HealthFigure.UptimeS] >= Health?[HealthFigure.UptimeS] ? Health : null;
        _sinceStep = SleepsDeeply ? Health?.Step : _before?.Step;
        (Health, HeardS) = (health, health.ArrivedS);
    }

    /// <summary>Earlier gate results fade by half with every 30 new ones.</summary>
    public void Take(GateResultsEvent gateResults)
    {
        double kept = Math.Pow(0.5, gateResults.Judged / 30.0);
        (_judged, _rejected) = ((_judged * kept) + gateResults.Judged, (_rejected * kept) + gateResults.Rejected);
    }

    /// <summary>A first report may take eight steps, and two to travel.</summary>
    public bool IsSilent(double nowS, double hearingSinceS) =>
        _everyS != 0 && nowS - Math.Max(HeardS, hearingSinceS + (10 * _stepS)) > MissedReports * _everyS;

    public MoteState State(string state) => new(
        node.Id, state, double.IsFinite(HeardS) ? HeardS : null,
        Health?.Values.Zip(HealthEvent.Names).ToDictionary(pair => pair.Second, pair => pair.First),
        AwakeShare, RejectedShare);

    /// <summary>Whether its last report told of frames of another network or version.</summary>
    public bool HearsForeignFrames => Health is not null && Rise(HealthFigure.Foreign) > 0;

    public Trouble Silence(double nowS, bool isLeaderSilent, bool isForeignHeard) => Says(
        TroubleKind.Silent,
        (double.IsFinite(HeardS) ? $"has been silent for {Span(nowS - HeardS)}" : "has never been heard")
        + (isLeaderSilent
            ? $", but so has its leader, {node.Leader!.Id}. See to that first."
            : ". Check its power, and that it is in range.")
        + (isForeignHeard
            ? " Frames of another network or version are on the air: if they are its, provision and flash it like the others."
            : ""));

    public IEnumerable<Trouble> Troubles(double nowS)
    {
        if (RejectedShare is > MaxRejectedShare and var share)
        {
            yield return Says(TroubleKind.Disagrees, $"disagrees with the other sensors: the filter rejects {100 * share:0} % of "
                + "its readings. Check that it stands where the field says, and that nothing is in its way.");
        }

        if (Health is not { } health || nowS - health.ArrivedS > MissedReports * _everyS)
        {
            yield break;
        }

        if (Rise(HealthFigure.SensorFailures) is > 0 and var failures)
        {
            yield return Says(TroubleKind.Sensor, SleepsDeeply
                ? "has a detector that stays active or cannot be read, and so reports nothing. Check what the detector faces, "
                    + "its wiring, and its driver's active_low."
                : $"could not read its sensor {Times(failures)}. Check the sensor's wiring and supply.");
        }

        if (Rise(HealthFigure.RadioFailures) + Rise(HealthFigure.RadioDrops) is > 0 and var drops)
        {
            yield return Says(
                TroubleKind.Radio, $"had its radio fail or overflow {Times(drops)}. Check its supply, or lengthen step_s.");
        }

        if (health[HealthFigure.ClockAgeS] > MaxClockAgeS)
        {
            yield return Says(TroubleKind.Clock, $"has not heard the time for {Span(health[HealthFigure.ClockAgeS])}, so its "
                + "clock is adrift. Move it nearer to a leader.");
        }
        else if (health[HealthFigure.ClockErrorUs] > MaxClockErrorUs)
        {
            yield return Says(
                TroubleKind.Clock, $"found its clock adrift by {health[HealthFigure.ClockErrorUs] / 1000} ms, enough to miss "
                + "schedules. If that goes on, move it nearer to a leader or replace the board.");
        }

        int overruns = Rise(HealthFigure.Overruns);
        if (overruns > 0 || health[HealthFigure.WorstStepMs] > plan.Timetable.StepMs * plan.Timetable.VectorSteps)
        {
            string how = overruns > 0 ? Times(overruns) : $"with {health[HealthFigure.WorstStepMs]} ms of work";
            yield return Says(TroubleKind.Overrun, $"overran its step {how}. Lower filter.particles, or lengthen step_s.");
        }

        if (health[HealthFigure.FreeHeapBytes] is > 0 and < MinHeapBytes and var free)
        {
            yield return Says(TroubleKind.Memory, $"has only {free:N0} bytes of heap left. Lower filter.particles.");
        }

        if (Rise(HealthFigure.Unauthenticated) is > 2 and var unauthenticated)
        {
            yield return Says(TroubleKind.Key, $"refused {unauthenticated} frames that were not authenticated with its key. "
                + "Look for a mote or a survey with another key.");
        }
    }

    private static string Times(int count) => count == 1 ? "once" : $"{count:N0} times";

    private static string Span(double seconds) =>
        seconds < 120 ? $"{seconds:0} s" : seconds < 7200 ? $"{seconds / 60:0} min" : $"{seconds / 3600:0} h";

    /// <summary>
    /// By how much a count has risen with the last report. With only one, that is known only if it is the first since a boot.
    /// </summary>
    private int Rise(HealthFigure figure) => _before is not null ? Health![figure] - _before[figure]
        : Health![HealthFigure.UptimeS] <= _everyS + (10 * _stepS) ? Health[figure] : 0;

    private Trouble Says(TroubleKind kind, string predicate) => new(kind, node.Id, $"{node.Id} {predicate}");
}
