using NanoMote.Library;
using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>The public library: a tracker follows a straight walk, and a provisioned gateway runs alone.</summary>
internal sealed class LibraryCase : Case
{
    private const int Steps = 20;

    private readonly PositionTracker _tracker;
    private readonly LoneBoard _board;
    private readonly ProvisionedMote _mote;
    private readonly byte[] _noise = new byte[30];

    public LibraryCase()
        : base("library")
    {
        TrackerSettings settings = new(0, 0, 4000, 3000) { StepMs = 250, SpeedMmPerS = 400, MemoryMs = 5000, LostAfterMs = 900 };
        settings.Particles = 48;
        _tracker = new PositionTracker(settings, new Anchor[]
        {
            new RangeAnchor(4000, 0, 0, 30), new RangeAnchor(0, 0, 0, 30), new RangeAnchor(0, 3000, 0, 30),
            new SignalAnchor(4000, 3000, -500, -50_000, 2000, 4000),
        });
        _board = new LoneBoard(this);
        _mote = new ProvisionedMote(FrozenConfiguration.Bytes(), _board);
    }

    public override void Run()
    {
        for (int step = 1; step <= Steps; step++)
        {
            int x = 500 + (100 * step);
            _tracker.Add(0, (int)Fixed.Hypot(4000 - x, 1000, 0));
            _tracker.Add(1, (int)Fixed.Hypot(x, 1000, 0));
            _tracker.Add(2, (int)Fixed.Hypot(x, 2000, 0));
            _tracker.Add(3, -60_000);
            _tracker.Step();
            Add((int)_tracker.Status);
            Add(_tracker.XMm);
            Add(_tracker.YMm);
            Add(_tracker.VelocityXMmPerS);
            Add(_tracker.VelocityYMmPerS);
            Add(_tracker.UncertaintyMm);
        }

        _mote.Start();
        _mote.OnFrame(_noise, _noise.Length);
        _mote.OnComputerBytes(_noise, _noise.Length);
        while (_board.Advance() < 20_000)
        {
            _mote.OnTimer();
            _mote.OnReading(1500);
        }
    }

    protected override void Check()
    {
        Expect(_tracker.Status == TrackStatus.Tracking
            && Fixed.Hypot(_tracker.XMm - 2500, _tracker.YMm - 1000, 0) < 100, "a track");
        Expect(_board.Records != 0, "the gateway to write records");
    }

    private sealed class LoneBoard : MoteBoard
    {
        public int Records;

        private readonly Case _digest;
        private long _nowMs;
        private long _alarmMs;

        public LoneBoard(Case digest)
        {
            _digest = digest;
        }

        public long Advance() => _nowMs = Fixed.Max(_nowMs + 1, _alarmMs);

        public override long NowMs() => _nowMs;

        public override void WakeAt(long timeMs) => _alarmMs = timeMs;

        public override void Send(byte[] frame, int length) => _digest.Add(frame, length);

        public override void Listen(bool listening) => _digest.Add(listening ? 1 : 0);

        public override void Measure(bool measuring) => _digest.Add(measuring ? 1 : 0);

        public override void Sign(byte[] key, byte[] frame, int length, byte[] tag) => System.Array.Copy(key, tag, tag.Length);

        public override byte[] Load(int slot) => new byte[0];

        public override void Save(int slot, byte[] bytes) => _digest.Add(bytes, bytes.Length);

        public override void SendToComputer(byte[] record, int length)
        {
            Records++;
            _digest.Add(record, length);
        }
    }
}
