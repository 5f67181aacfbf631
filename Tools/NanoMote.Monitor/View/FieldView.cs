using NanoMote.Coding;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>Keeps the present state of a field from its events, in bounded memory. Any thread may use it.</summary>
internal sealed class FieldView(NetworkPlan plan)
{
    private const int MaxNotices = 30;

    // Hellos come every two seconds.
    private const double QuietGatewayS = 7;
    private const double RecentGapS = 30;

    // The page warns when fewer steps are left than 256 new epochs would use up.
    private const int FewSteps = 512 * StepLease.Steps;

    private readonly Lock _gate = new();
    private readonly MoteWatch[] _motes = [.. plan.Field.Nodes.Select(node => new MoteWatch(node, plan))];
    private readonly SortedDictionary<int, TargetWatch> _targets = [];
    private readonly RecentReadings _readings = new();
    private readonly Queue<Notice> _notices = new();
    private readonly int _digest = FieldDigest.Of(plan.Field, plan.Scale);
    private LinkEvent _link = new(false, "The line to the gateway is being opened.");
    private ScheduleEvent? _schedule;
    private HelloEvent? _hello;
    private UnreadableEvent? _unreadable;
    private GapEvent? _gap;
    private MessageEvent? _message;
    private string? _logProblem;
    private int _step;

    // The gateway has been heard without a break from _hearingSinceS to _heardS.
    private double _hearingSinceS;
    private double _heardS = double.NegativeInfinity;

    public void Take(GatewayEvent news)
    {
        lock (_gate)
        {
            switch (news)
            {
                case LinkEvent link:
                    _link = link;
                    break;
                case MessageEvent message:
                    _message = message;
                    break;
                case LogEvent log:
                    _logProblem = log.Problem;
                    break;
                case UnreadableEvent unreadable:
                    _unreadable = unreadable;
                    break;
                case GapEvent { IsRestart: false } gap when news.ArrivedS - _heardS <= QuietGatewayS:
                    _gap = gap;
                    break;
                case StepEvent said:
                    _hearingSinceS = said.ArrivedS - _heardS > QuietGatewayS ? said.ArrivedS : _hearingSinceS;
                    _heardS = _motes[plan.Field.Gateway.Address].HeardS = said.ArrivedS;
                    _step = said is HelloEvent ? said.Step : Math.Max(_step, said.Step);
                    TakeRecord(said);
                    break;
            }
        }
    }

    public Snapshot Snapshot(double nowS)
    {
        lock (_gate)
        {
            // While the gateway cannot be heard, nothing is known of the others, and they are not blamed.
            bool isLive = _link.IsOpen && nowS - _heardS <= QuietGatewayS;
            bool IsSilent(Node node) => isLive && _motes[node.Address].IsSilent(nowS, _hearingSinceS);
            string StateOf(MoteWatch mote) =>
                !isLive ? "unknown"
                : IsSilent(mote.Node) ? "silent"
                : IsAwake(mote) ? "awake"
                : mote.IsAwaited ? "unknown" : "asleep";

            bool isForeignHeard = _motes.Any(mote => mote.HearsForeignFrames);
            IEnumerable<Trouble> ofMotes = _motes.Where(_ => isLive).SelectMany(mote => IsSilent(mote.Node)
                ? [mote.Silence(nowS, mote.Node is { IsLeader: false, Leader: { } leader } && IsSilent(leader), isForeignHeard)]
                : mote.Troubles(nowS));
            return new(
                nowS, _link.IsOpen ? _link.Text : "", isLive,
                [.. _targets.Values.Select(target => target.State(nowS)).OfType<TargetState>()],
                [.. _motes.Select(mote => mote.State(StateOf(mote)))],
                [.. LineTroubles(nowS).Concat(ofMotes).OrderBy(trouble => trouble.Kind)],
                [.. _notices.Reverse()]);
        }
    }

    private bool IsAwake(MoteWatch mote) => mote.Node.IsLeader
        ? !mote.IsAwaited
        : (!mote.SleepsDeeply && _schedule is { } schedule && _step <= schedule.Step + schedule.Steps
                && schedule.Sensors.Contains(mote.Node))
            || (mote.ReadStep >= _step - 1 && mote.ReadStep <= _step);

    private void TakeRecord(StepEvent news)
    {
        switch (news)
        {
            case HelloEvent hello:
                (_hello, _unreadable) = (hello, null);
                break;
            case ScheduleEvent schedule:
                _schedule = schedule;
                break;
            case HealthEvent health:
                if (_motes[health.Mote.Address].HasRestarted(health))
                {
                    Note(health.TimeS - health[HealthFigure.UptimeS], $"{health.Mote.Id} restarted.");
                }

                _motes[health.Mote.Address].Take(health);
                break;
            case GateResultsEvent gateResults:
                _motes[gateResults.Sensor.Address].Take(gateResults);
                break;
            case SampleEvent sample:
                TakeSamples(news, [sample.Sample]);
                break;
            case FilterStepEvent step:
                TakeSamples(news, step.Samples);
                break;
            case EstimateEvent estimate:
                _targets.TryAdd(estimate.Point.Target, new TargetWatch(plan, _readings));
                if (_targets[estimate.Point.Target].Take(estimate) is { } jump)
                {
                    Note(estimate.TimeS, jump);
                }

                break;
        }
    }

    private void TakeSamples(StepEvent news, IReadOnlyList<SensorSample> samples)
    {
        _readings.Add(news.Step, samples);

        // The gateway makes a 0 of a detector's silence, so that does not show a sleeping one to be awake, or alive.
        foreach (SensorSample sample in samples.Where(each => each.Counts != 0 || !_motes[each.Sensor.Address].SleepsDeeply))
        {
            (_motes[sample.Sensor.Address].HeardS, _motes[sample.Sensor.Address].ReadStep) = (news.ArrivedS, news.Step);
        }
    }

    private void Note(double timeS, string text)
    {
        _notices.Enqueue(new(timeS, text));
        if (_notices.Count > MaxNotices)
        {
            _notices.Dequeue();
        }
    }

    private IEnumerable<Trouble> LineTroubles(double nowS)
    {
        string gateway = plan.Field.Gateway.Id;
        if (!_link.IsOpen)
        {
            yield return new(TroubleKind.Link, null, _link.Text);
        }
        else if (_unreadable is { } unreadable)
        {
            yield return new(TroubleKind.Version, gateway,
                $"The gateway speaks version {unreadable.Version}, and this program {RecordWriter.Version}. Update nanomote.");
        }
        else if (nowS - Math.Max(_heardS, _link.ArrivedS) > QuietGatewayS)
        {
            yield return new(TroubleKind.Gateway, gateway, $"Nothing comes from the gateway, {gateway}, on {_link.Text}. "
                + (_message is { } message && message.ArrivedS > _heardS
                    ? $"The board there last said \"{message.Text}\"."
                    : "Check its power, its wiring and the line's settings."));
        }

        if (_hello is { } hello && hello.FieldDigest != _digest)
        {
            yield return new(
                TroubleKind.Field, gateway, "The motes were provisioned from another field, so names and positions here "
                + "may be wrong. Give monitor that file, or provision and flash again.");
        }

        if (_hello?.Step > Timetable.LastStep - FewSteps)
        {
            yield return new(TroubleKind.Clock, gateway, "The network's steps are running out, and it will then fall silent. "
                + "Provision a new key, erase the gateway's flash, and flash every mote again.");
        }

        if (_logProblem is { } problem)
        {
            yield return new(TroubleKind.Log, null, problem);
        }

        if (nowS - _gap?.ArrivedS < RecentGapS)
        {
            yield return new(TroubleKind.Line, null, "Records are being lost between the gateway and this computer. "
                + "Check the cable, or raise the baud rate.");
        }
    }
}
