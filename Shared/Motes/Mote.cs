using NanoMote.Coding;

namespace NanoMote.Motes;

/// <summary>
/// A single-threaded state machine with three inputs: a frame, a reading and a timer. A subclass sees none of them until the
/// mote has the network's time. That time never runs backwards, but leaps ahead when the gateway starts a new epoch.
/// </summary>
internal abstract class Mote
{
    public readonly MoteHealth Health = new();

    protected readonly Link Link;
    protected readonly Timekeeper Timekeeper;

    private readonly NetworkClock _clock;
    private readonly IRadio _radio;

    // The timekeeper's state as the subclass last learnt it.
    private SyncState _state;
    private bool _wantsFrames;
    private bool _listening;

    protected Mote(MoteConfig config, MotePorts ports)
    {
        _radio = ports.Radio;
        Link = new Link(config, ports, Health);
        Timekeeper = new Timekeeper(config, ports, Link, Health);
        _clock = Timekeeper.Clock;
    }

    public bool HasTime => Timekeeper.HasTime;

    /// <summary>The network's time, once the mote has it.</summary>
    public long NetworkUs => _clock.NowUs();

    /// <summary>Called once after a boot, before any input. The mote first asks for the time.</summary>
    public virtual void Start()
    {
        Link.Start();
        Timekeeper.Start();
        FollowTimekeeper();
        SetTimer();
    }

    /// <summary>In place of <see cref="Start()"/>, for a mote that is given the time and has heard no frame yet.</summary>
    public void Start(long networkMs)
    {
        Link.Start();
        Timekeeper.Start(networkMs);
        FollowTimekeeper();
        SetTimer();
    }

    /// <summary>Takes whatever the radio heard. The array is not kept.</summary>
    public void OnFrame(byte[] frame, int length)
    {
        if (!Link.Concerns(frame, length))
        {
            return;
        }

        long nowMs = _clock.NowMs();
        if (Link.TryOpen(frame, length))
        {
            Dispatch(nowMs);
            Link.Close();
        }
    }

    public void OnReading(int value)
    {
        if (_state == SyncState.Synchronised)
        {
            Read(value, _clock.NowMs());
        }
    }

    public void OnTimer()
    {
        _clock.ForgetAlarm();
        long nowMs = _clock.NowMs();
        if (nowMs >= Timekeeper.NextMs)
        {
            Timekeeper.Tick(nowMs);
            FollowTimekeeper();
            nowMs = _clock.NowMs();
        }

        if (_state == SyncState.Synchronised)
        {
            Tick(nowMs);
        }
        else
        {
            TickWithoutTime(nowMs);
        }

        SetTimer();
    }

    /// <summary>Called once, when the mote has the time.</summary>
    protected abstract void Begin(long nowMs);

    /// <summary>Acts on an authentic, new frame. False, with nothing changed, if its body is malformed.</summary>
    protected abstract bool TryHandle(FrameHeader header, BitReader body, long nowMs);

    protected abstract void Read(int value, long nowMs);

    /// <summary>Does all that is due, which may be nothing.</summary>
    protected abstract void Tick(long nowMs);

    /// <summary>When something is next due.</summary>
    protected abstract long NextTickMs();

    /// <summary>In place of <see cref="Tick"/> while the mote lacks the network's time. Most motes only go on asking.</summary>
    protected virtual void TickWithoutTime(long nowMs)
    {
    }

    protected virtual long NextTickWithoutTimeMs() => Timetable.Never;

    /// <summary>Turns reception on or off; it stays on while the timekeeper needs it.</summary>
    protected void Listen(bool wantsFrames)
    {
        _wantsFrames = wantsFrames;
        bool listening = wantsFrames || Timekeeper.Listens;
        if (listening != _listening)
        {
            _listening = listening;
            _radio.Listen(listening);
        }
    }

    private void Dispatch(long nowMs)
    {
        FrameHeader header = Link.Received;

        // A mote may lack the time when it sends or gets these, so their step says nothing of their freshness.
        bool timeless = header.Kind == FrameKind.TimeRequest || header.Kind == FrameKind.TimeAnswer;
        if (!timeless && !(_state == SyncState.Synchronised && Link.IsFresh(nowMs)))
        {
            Health.Replayed++;

            // A replayed frame cannot be about a future step, so this mote's clock is behind.
            if (_state == SyncState.Synchronised && Link.IsEarly(nowMs))
            {
                Timekeeper.Ask(nowMs);
                SetTimer();
            }
        }
        else if (timeless || header.Kind == FrameKind.Sync)
        {
            Timekeeper.Handle(header, Link.Body, nowMs);
            FollowTimekeeper();
            SetTimer();
        }
        else if (TryHandle(header, Link.Body, nowMs))
        {
            // Hundreds of motes post in a step, and they would crowd everyone else out of the replay guard's table.
            if (header.Kind != FrameKind.Post)
            {
                Link.Remember();
            }

            SetTimer();
        }
        else
        {
            Health.Malformed++;
        }
    }

    private void FollowTimekeeper()
    {
        if (_state != Timekeeper.State)
        {
            _state = Timekeeper.State;
            _wantsFrames = false;
            if (_state == SyncState.Synchronised)
            {
                Begin(_clock.NowMs());
            }
        }

        Listen(_wantsFrames);
    }

    private void SetTimer()
    {
        long wakeMs = _state == SyncState.Synchronised ? NextTickMs() : NextTickWithoutTimeMs();
        _clock.WakeAt(Timekeeper.NextMs < wakeMs ? Timekeeper.NextMs : wakeMs);
    }
}
