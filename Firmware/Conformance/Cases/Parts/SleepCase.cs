using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Conformance;

/// <summary>Takes a sleeping detector through each kind of wake, beside a leader that sends the time and schedules.</summary>
internal sealed class SleepCase : Case, IRadio, IClock, ISensor, IAuthenticator, ICounterStore, IDeepSleep
{
    private const int StepMs = 1000;
    private const int BootMs = 700;

    private readonly Wake[] _wakes =
    {
        new(WakeCause.Reset, false, 0, true),
        new(WakeCause.Timer, false, 0, true),
        new(WakeCause.Pin, false, BootMs / 2, true),
        new(WakeCause.Pin, false, Timetable.Never, true),
        new(WakeCause.Timer, true, Timetable.Never, true),
        new(WakeCause.Pin, true, 0, true),
        new(WakeCause.Pin, false, Timetable.Never, false),
    };

    private readonly SleepingDetector[] _motes;
    private readonly Link _leaderLink;
    private readonly Timekeeper _leader;
    private readonly byte[] _frame = new byte[FrameHeader.MaxFrameBytes];
    private readonly FrameHeader _header = new();
    private readonly BitReader _body;
    private readonly ReportMessage _report = new(1);

    // It names another sensor, so one that obeyed it would stop reporting.
    private readonly ScheduleMessage _standBy = new(1) { Count = 1, Steps = 8 };

    // The leader shares these ports. Its timer restarts with the detector's, so it is given the time at each wake.
    private Wake _wake;
    private long _nowMs;
    private long _alarmMs;
    private long _readingMs;
    private int _length;
    private int _counter;

    public SleepCase()
        : base("sleep/deep")
    {
        _body = new BitReader(_frame);
        Timetable time = new() { StepMs = StepMs, SlotMs = 3, Slots = 6, ScheduleMs = 975, WatchSteps = 2, FreshSteps = 2 };
        MotePorts ports = new(this, this, this, this, this);
        MoteConfig leader = new(time, new TimeConfig { Answers = true, SyncSteps = 1 << 16 }) { Peers = 1 };
        MoteHealth health = new();
        _leaderLink = new Link(leader, ports, health);
        _leader = new Timekeeper(leader, ports, _leaderLink, health);

        MoteConfig config = new(time, new TimeConfig { Depth = 1, SyncSteps = 1 << 16 })
        {
            Address = 1,
            Peers = 1,
            HealthSteps = 120,
        };
        SensorConfig sensor = new() { Quantum = 1, LeadMs = StepMs, HeartbeatSteps = 60 };
        _motes = new SleepingDetector[_wakes.Length];
        _wake = _wakes[0];
        for (int i = 0; i < _motes.Length; i++)
        {
            _motes[i] = new SleepingDetector(config, sensor, ports, this);
        }
    }

    public WakeCause Cause => _wake.Cause;

    public bool SleptActive => _wake.SleptActive;

    public bool IsLineActive => _nowMs < _wake.ActiveMs;

    public override void Run()
    {
        for (int i = 0; i < _motes.Length; i++)
        {
            _wake = _wakes[i];
            _nowMs = BootMs;
            _readingMs = Timetable.Never;
            _leader.Start((1000L * StepMs * (i + 1)) + BootMs);
            _motes[i].Start();
            while (_wake.AwakeMs == 0 && _nowMs < 2 * SleepingDetector.StuckMs)
            {
                Advance(_motes[i]);
            }
        }
    }

    public void PowerDown(long spanMs, bool isLineActive)
    {
        _wake.AwakeMs = _nowMs;
        _wake.EndsActive = isLineActive;
        Add(_nowMs);
        Add(spanMs);
    }

    public void Send(byte[] frame, int length)
    {
        Add(frame, length);
        System.Array.Copy(frame, _frame, length);
        _length = length;
        _body.Begin(_frame, FrameHeader.Bytes, length - FrameHeader.TagBytes);
        if (_header.TryRead(_frame) && _header.Kind == FrameKind.Report && _report.TryRead(_body))
        {
            _wake.Reports++;
            _wake.Detections += Sample.Value(_report.Samples[0]);
        }
    }

    public void Listen(bool listening) => Add(listening ? 1 : 0);

    public long NowMs() => _nowMs;

    public void WakeAt(long timeMs) => _alarmMs = timeMs;

    public void Measure() => _readingMs = (((_nowMs / StepMs) + 1) * StepMs) - 5;

    public void Rest() => _readingMs = Timetable.Never;

    public void Compute(byte[] frame, int length, byte[] tag) => System.Array.Clear(tag, 0, tag.Length);

    public int Load() => _counter;

    public void Save(int counter) => _counter = counter;

    public int LoadStepFloor() => 0;

    public void SaveStepFloor(int step) => Add(step);

    protected override void Check()
    {
        Expect(_wakes[0].AwakeMs >= SleepingDetector.ResetAwakeMs && !_wakes[0].EndsActive, "a minute awake after a reset");
        Expect(_wakes[1].Reports == 1 && _wakes[1].Detections == 0, "one report at a heartbeat");
        Expect(_wakes[2].Detections == 1 && !_wakes[2].EndsActive, "a short pulse to be reported");
        Expect(_wakes[3].EndsActive && _wakes[3].AwakeMs >= SleepingDetector.StuckMs, "a stuck line to be given up");
        Expect(_wakes[3].Detections >= SleepingDetector.StuckMs / StepMs, "a report in every step, whatever is scheduled");
        Expect(_wakes[4].EndsActive && _wakes[4].Reports == 0, "no heartbeat while it is stuck");
        Expect(_wakes[5].Reports == 1 && _wakes[5].Detections == 0, "no detection when it falls");
        Expect(_wakes[6].EndsActive && _wakes[6].AwakeMs == BootMs + SleepingDetector.AskingMs, "a sleep when nobody answers");
    }

    private void Advance(Mote mote)
    {
        long dueMs = _readingMs < _alarmMs ? _readingMs : _alarmMs;
        _nowMs = dueMs > _nowMs ? dueMs : _nowMs;
        _length = 0;
        if (_nowMs >= _readingMs)
        {
            _readingMs += StepMs;
            mote.OnReading(IsLineActive ? 1 : 0);
            return;
        }

        mote.OnTimer();
        if (_length != 0 && _header.Kind == FrameKind.TimeRequest && _wake.IsAnswered && _leaderLink.TryOpen(_frame, _length))
        {
            _leader.Handle(_leaderLink.Received, _leaderLink.Body, _leader.Clock.NowMs());
            mote.OnFrame(_frame, _length);
        }
        else if (_length != 0 && _header.Kind == FrameKind.Report)
        {
            _standBy.Write(_leaderLink.Compose());
            _leaderLink.Send(FrameKind.Schedule, FrameHeader.Everyone, _header.Step);
            mote.OnFrame(_frame, _length);
        }
    }

    /// <summary>One boot's inputs, and what the detector did in it.</summary>
    private sealed class Wake
    {
        public readonly WakeCause Cause;
        public readonly bool SleptActive;

        /// <summary>For how long from the wake the line is active.</summary>
        public readonly long ActiveMs;

        public readonly bool IsAnswered;
        public long AwakeMs;
        public bool EndsActive;
        public int Reports;
        public int Detections;

        public Wake(WakeCause cause, bool sleptActive, long activeMs, bool isAnswered)
        {
            Cause = cause;
            SleptActive = sleptActive;
            ActiveMs = activeMs;
            IsAnswered = isAnswered;
        }
    }
}
