using NanoMote.Coding;
using NanoMote.Numerics;

namespace NanoMote.Motes;

/// <summary>Whether a mote has the network's time, and so may work. docs/mote-states.md has the diagram.</summary>
internal enum SyncState
{
    /// <summary>The clock is only the board's timer.</summary>
    Unsynchronised,
    Synchronised,

    /// <summary><see cref="Timetable.LastStep"/> has passed, and the mote is silent for good.</summary>
    Expired,
}

/// <summary>
/// Keeps a mote on the gateway's time: it follows sync frames, repeats them where it must, and makes and answers time requests.
/// Where two times differ by more than drift can explain, the later one wins, so steps never run backwards.
/// </summary>
internal sealed class Timekeeper
{
    public readonly NetworkClock Clock;
    public SyncState State;

    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public long NextMs;

    /// <summary>Whether the radio must listen, for a sync frame or an answer.</summary>
    public bool Listens;

    // A sync frame says how late it was sent, in 16 bits of this unit.
    private const int TickUs = 125;
    private const int MaxTicks = 0xFFFF;

    private readonly TimeConfig _config;
    private readonly Timetable _time;
    private readonly Link _link;
    private readonly MoteHealth _health;
    private readonly SyncWindow _window;
    private readonly TimeQuery _query;
    private readonly StepLease? _lease;
    private long _sendMs = Timetable.Never;

    public Timekeeper(MoteConfig mote, MotePorts ports, Link link, MoteHealth health)
    {
        Clock = new NetworkClock(ports.Clock);
        _config = mote.Time;
        _time = mote.Timetable;
        _link = link;
        _health = health;
        _window = new SyncWindow(_config, _time);
        _query = new TimeQuery(mote, link);
        _lease = _config.Depth == 0 ? new StepLease(ports.Counters) : null;
    }

    /// <inheritdoc cref="SyncWindow.GuardMs"/>
    public int GuardMs => _window.GuardMs;

    public bool HasTime => State == SyncState.Synchronised;

    /// <summary>Starts without the time.</summary>
    public void Start()
    {
        _lease?.Load();
        Ask(Clock.NowMs());
    }

    public void Start(long networkMs)
    {
        _lease?.Load();
        Set(networkMs * 1000);
        UpdateNextMs();
    }

    public void Ask(long nowMs)
    {
        _query.Begin(nowMs);
        UpdateNextMs();
    }

    /// <summary>Acts on an authentic frame of one of the three kinds for synchronisation, or counts it as dropped.</summary>
    public void Handle(FrameHeader header, BitReader body, long nowMs)
    {
        bool wellFormed = header.Kind == FrameKind.Sync ? TryFollow(header, body, nowMs)
            : header.Kind == FrameKind.TimeRequest ? TryAnswer(header, body, nowMs)
            : TryTakeAnswer(header, body, nowMs);
        _health.Malformed += wellFormed ? 0 : 1;
        UpdateNextMs();
    }

    public void Tick(long nowMs)
    {
        if (nowMs > _time.EndOf(Timetable.LastStep))
        {
            _query.End();
            State = SyncState.Expired;
            Listens = false;
            NextMs = Timetable.Never;
            return;
        }

        if (nowMs >= _sendMs)
        {
            SendSync(nowMs);
        }

        if (nowMs >= _window.NextMs)
        {
            _window.Tick(nowMs);
            if (_window.Missed >= (_config.SendMs >= 0 ? 1 : SyncTuning.MaxMissedSyncs - (Clock.KnowsRate ? 0 : 1)))
            {
                _query.Begin(nowMs);
            }
        }

        if (nowMs >= _query.NextMs)
        {
            if (_lease == null || _query.Attempts < SyncTuning.GatewayAttempts)
            {
                _query.Tick(nowMs, HasTime);
            }
            else if (HasTime)
            {
                _query.End();
            }
            else
            {
                Set(_time.EndOf(_lease.Floor < Timetable.LastStep ? _lease.Floor : Timetable.LastStep) * 1000);
            }
        }

        UpdateNextMs();
    }

    private void SendSync(long nowMs)
    {
        int step = _time.StepEndedBy(_sendMs);
        _lease?.Renew(step);
        long ticks = (Clock.NowUs() - (_sendMs * 1000)) / TickUs;
        if (ticks >= 0 && ticks <= MaxTicks)
        {
            _link.Compose().Write(ticks, 16);
            _link.Send(FrameKind.Sync, FrameHeader.Everyone, step);
        }

        _sendMs = _window.SyncAfter(nowMs, _config.Depth, _config.SendMs);
    }

    private bool TryFollow(FrameHeader header, BitReader body, long nowMs)
    {
        int ticks = body.Read(16);
        if (!body.EndedCleanly())
        {
            return false;
        }

        _link.Remember();
        if (_lease != null || header.Source != _config.Source)
        {
            return true;
        }

        // The timer was read, on average, half a millisecond after it last moved.
        long sentMs = _time.EndOf(header.Step) + _config.HearMs;
        long errorUs = (sentMs * 1000) + (ticks * TickUs) + _config.LatencyUs - 500 - Clock.NowUs();

        // A frame can be held up but cannot come early, so one that would put the clock far back counts as missed.
        if (errorUs >= -Clock.ToleranceUs(SyncTuning.DriftPpm))
        {
            Clock.Correct(errorUs);
            _query.End();
            _window.Restart(sentMs > nowMs ? sentMs : nowMs);
        }

        return true;
    }

    private bool TryAnswer(FrameHeader header, BitReader body, long nowMs)
    {
        int depth = body.Read(8);
        if (!body.EndedCleanly())
        {
            return false;
        }

        if (!HasTime || !_config.Answers || !_link.AdmitRequest(nowMs))
        {
            return true;
        }

        if (header.Step > _time.StepEndedBy(nowMs) + 1)
        {
            _query.Begin(nowMs);
        }

        if (_config.Depth < depth)
        {
            long nowUs = Clock.NowUs();
            int step = _time.StepEndedBy(nowUs / 1000);
            BitWriter answer = _link.Compose();
            answer.Write32(header.Counter);
            answer.Write((nowUs / 1000) - _time.EndOf(step), 22);
            answer.Write(nowUs % 1000, 10);
            _link.Send(FrameKind.TimeAnswer, header.Source, step);
        }

        return true;
    }

    private bool TryTakeAnswer(FrameHeader header, BitReader body, long nowMs)
    {
        int nonce = body.Read32();
        int intoStepMs = body.Read(22);
        int intoMsUs = body.Read(10);
        if (!body.EndedCleanly() || intoStepMs >= _time.StepMs || intoMsUs >= 1000
            || header.Step < 0 || header.Step > Timetable.LastStep)
        {
            return false;
        }

        long nowUs = ((_time.EndOf(header.Step) + intoStepMs) * 1000) + intoMsUs + _config.LatencyUs;
        long errorUs = nowUs - Clock.NowUs();
        bool outdated = HasTime
            ? errorUs < -Clock.ToleranceUs(SyncTuning.MaxDriftPpm)
            : _lease != null && header.Step < _lease.Reached;
        if (outdated || header.Destination == FrameHeader.Everyone || !_query.IsAnsweredBy(nonce, nowMs))
        {
            _health.Replayed++;
        }
        else if (!HasTime || errorUs > 1000L * _time.StepMs)
        {
            // The replay guard knows nothing of frames from before the boot, which may be about any step up to the next.
            _link.RefuseThrough(header.Step + 1);
            Set(nowUs);
        }
        else if (_lease == null)
        {
            // The clock goes back only by what the answer's own delay cannot explain.
            Clock.Correct(errorUs >= 0 ? errorUs : Fixed.Min(errorUs + _query.DelayUs(nowMs), 0));
            _query.End();
            _window.Restart(nowMs);
        }

        return true;
    }

    private void Set(long nowUs)
    {
        long nowMs = nowUs / 1000;
        State = SyncState.Synchronised;
        Clock.Set(nowUs);
        _query.End();
        _sendMs = _config.SendMs < 0 ? Timetable.Never : _window.SyncAfter(nowMs, _config.Depth, _config.SendMs);
        if (_lease == null)
        {
            _window.Restart(nowMs);
        }
        else
        {
            _lease.Renew(_time.StepEndedBy(nowMs));
        }
    }

    private void UpdateNextMs()
    {
        long nextMs = _window.NextMs < _query.NextMs ? _window.NextMs : _query.NextMs;
        NextMs = _sendMs < nextMs ? _sendMs : nextMs;
        Listens = _window.IsOpen || _query.State == QueryState.AwaitingAnswer;
    }
}
