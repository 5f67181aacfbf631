using NanoMote.Coding;

namespace NanoMote.Motes;

/// <summary>A single-threaded state machine with three inputs: a frame, a reading and a timer.</summary>
internal abstract class Mote
{
    public readonly MoteHealth Health = new();

    protected readonly Link Link;

    private readonly IClock _clock;
    private long _wakeMs = Timetable.Never;

    protected Mote(MoteConfig config, MotePorts ports)
    {
        _clock = ports.Clock;
        Link = new Link(config, ports, Health);
    }

    /// <summary>Called once, before any input.</summary>
    public void Start()
    {
        Link.Start();
        Begin(_clock.NowMs());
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
        if (!Link.TryOpen(frame, length, nowMs))
        {
            return;
        }

        if (TryHandle(Link.Received, Link.Body, nowMs))
        {
            Link.Remember();
            SetTimer();
        }
        else
        {
            Health.Malformed++;
        }
    }

    public void OnReading(int value) => Read(value, _clock.NowMs());

    public void OnTimer()
    {
        _wakeMs = Timetable.Never;
        Tick(_clock.NowMs());
        SetTimer();
    }

    protected abstract void Begin(long nowMs);

    /// <summary>Acts on an authentic, new frame. False, with nothing changed, if its body is malformed.</summary>
    protected abstract bool TryHandle(FrameHeader header, BitReader body, long nowMs);

    protected abstract void Read(int value, long nowMs);

    /// <summary>Does all that is due.</summary>
    protected abstract void Tick(long nowMs);

    /// <summary>When something is next due.</summary>
    protected abstract long NextTickMs();

    private void SetTimer()
    {
        long wakeMs = NextTickMs();
        if (wakeMs != _wakeMs)
        {
            _wakeMs = wakeMs;
            _clock.WakeAt(wakeMs);
        }
    }
}
