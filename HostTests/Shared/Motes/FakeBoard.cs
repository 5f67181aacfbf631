using NanoMote.Coding;
using NanoMote.HostTests.Simulation;
using NanoMote.Motes;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Motes;

/// <summary>Ports that only take note, for driving one mote or link by hand.</summary>
internal sealed class FakeBoard : IRadio, IClock, ISensor, IDisposable
{
    private readonly HmacAuthenticator _authenticator = new([1, 2, 3]);
    private long _wakeMs = Timetable.Never;
    private bool _asked;

    public MotePorts Ports => new(this, this, this, _authenticator, Flash);

    public SimulatedFlash Flash { get; } = new();

    public List<Sniffed> Sent { get; } = [];

    public bool IsListening { get; private set; }

    public long ListenedMs { get; private set; }

    public long TimeMs { get; private set; }

    /// <summary>What the sensor reads when it is asked.</summary>
    public int? Reading { get; set; }

    public IEnumerable<Sniffed> SentOf(FrameKind kind) => Sent.Where(frame => frame.Header.Kind == kind);

    public void RunUntil(Mote mote, long endMs)
    {
        while (_wakeMs <= endMs)
        {
            Pass(_wakeMs);
            _wakeMs = Timetable.Never;
            mote.OnTimer();
            if (_asked && Reading is { } value)
            {
                mote.OnReading(value);
            }

            _asked = false;
        }

        Pass(endMs);
    }

    public void Dispose() => _authenticator.Dispose();

    void IRadio.Send(byte[] frame, int length) => Sent.Add(new(TimeMs * 1000, frame[..length]));

    void IRadio.Listen(bool listening) => IsListening = listening;

    long IClock.NowMs() => TimeMs;

    void IClock.WakeAt(long timeMs) => _wakeMs = timeMs;

    void ISensor.Measure() => _asked = true;

    void ISensor.Rest() => _asked = false;

    private void Pass(long timeMs)
    {
        timeMs = Math.Max(timeMs, TimeMs);
        ListenedMs += IsListening ? timeMs - TimeMs : 0;
        TimeMs = timeMs;
    }
}
