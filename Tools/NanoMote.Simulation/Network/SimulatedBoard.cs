using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>One board: binds a mote's ports to the simulated air, timer and world, and meters what the mote executes.</summary>
internal sealed class SimulatedBoard : IRadio, IClock, IBytePort, IDiagnostics, ISimulatedEvent
{
    // Timer requests are numbered from zero up.
    private const int IdleToken = -1;

    private readonly SimulatedNetwork _network;
    private readonly EventQueue _events;
    private readonly Inbox _inbox;
    private readonly SimulatedSensor _sensor;
    private readonly SimulatedDeepSleep? _deepSleep;
    private readonly FirmwareMeter? _firmware;
    private readonly bool _neverSleeps;
    private BoardTimer _timer;
    private Drops _dropsBeforeBoot = Drops.None;
    private int _request;
    private long? _busyUntilUs;
    private long _worstPassUs;
    private long _polledUntilUs;

    public SimulatedBoard(Node node, SimulatedNetwork network, double driftPpm)
    {
        Node = node;
        _network = network;
        _events = network.Events;
        _inbox = new Inbox(network.Plan.Field.Deployment.Faults.QueueFrames);
        HardwareConfig hardware = network.Plan.Boards[node.Address].Hardware;
        Duty = new(hardware.Sleep == SleepKind.Light ? new LightSleepLog(hardware, network.Plan.Timetable.StepMs) : null);
        _deepSleep = hardware.Sleep == SleepKind.Deep && network.Plan.Program is null ? new(this, network) : null;
        _sensor = new SimulatedSensor(this, network);
        _timer = new BoardTimer(0, driftPpm);
        _neverSleeps = hardware.Sleep == SleepKind.None;
        if (WorkLog.IsMetered)
        {
            int stepMs = network.Plan.Timetable.StepMs;
            Work = new WorkLog(stepMs, network.Peaks);
            _firmware = new(
                FirmwareInstructions.Of(hardware, stepMs, network.Plan.Board.MicrosecondsPerInstruction),
                this, network.Authenticator, this);
        }

        Mote = CreateMote();
    }

    public Node Node { get; }

    /// <summary>The mote since the last boot.</summary>
    public Mote Mote { get; private set; }

    /// <summary>What the board has executed, when the run is metered.</summary>
    public WorkLog? Work { get; }

    public DutyLog Duty { get; }

    public SimulatedFlash Flash { get; } = new();

    public bool IsAlive => Duty.Powered.IsOn;

    public bool IsListening => Duty.Listening.IsOn;

    /// <summary>The totals of all its boots.</summary>
    public Drops Drops => (_dropsBeforeBoot + DropsOf(Mote.Health)) with { QueueOverflows = _inbox.Overflows };

    public int Resets { get; private set; }

    int IDiagnostics.FreeHeapBytes => 0;

    int IDiagnostics.SensorFailures => 0;

    int IDiagnostics.RadioFailures => 0;

    int IDiagnostics.RadioDrops => 0;

    /// <summary>The time as far as the mote has got with its present input.</summary>
    public long NowUs =>
        _events.NowUs + (_network.MicrosecondsPerInstruction is { } each ? (long)(_firmware!.SinceEntry * each) : 0);

    /// <summary>Starts the mote as if it had booted earlier and been given the time.</summary>
    public void Start(long networkMs)
    {
        Duty.Powered.Switch(true, _events.NowUs);
        if (Mote is SleepingDetector detector)
        {
            _deepSleep!.Start(detector.SleepMs);
        }
        else
        {
            Mote.Start(networkMs);
        }
    }

    /// <summary>Cuts the power.</summary>
    public void Kill()
    {
        Duty.EndWait(_events.NowUs);
        Duty.Powered.Switch(false, _events.NowUs);
        _deepSleep?.CutPower();
        Halt();
    }

    /// <summary>Stops the mote, its radio and its sensor's driver.</summary>
    public void Halt()
    {
        Listen(false);
        _inbox.Clear();
        _sensor.Rest();
        _busyUntilUs = null;
        CancelTimer();
    }

    /// <summary>Keeps an idle mote busy, as one long input would.</summary>
    public void Stall(long untilUs)
    {
        _busyUntilUs = untilUs;
        _events.Schedule(untilUs, this, IdleToken);
    }

    /// <summary>Boots the board afresh, dead or alive. Only its flash is kept.</summary>
    public void Reboot()
    {
        Kill();
        Resets++;
        Duty.Powered.Switch(true, _events.NowUs);
        Boot();
    }

    /// <summary>Starts a new mote on a board that has halted.</summary>
    public void Boot()
    {
        _dropsBeforeBoot += DropsOf(Mote.Health);
        _timer = _timer with { BootUs = _events.NowUs };
        Mote = CreateMote();
        Mote.Start();
    }

    /// <summary>Offers a frame, which the mote gets only while it is listening.</summary>
    public void Receive(byte[] frame)
    {
        if (IsListening)
        {
            Deliver(frame);
        }
        else if (_neverSleeps && IsAlive && _firmware is not null)
        {
            Offer(new Input(Frame: frame) { IsIgnored = true });
        }
    }

    /// <summary>Gives the mote a frame whether or not it is listening.</summary>
    public void Deliver(byte[] frame) => Offer(new Input(Frame: frame));

    /// <summary>Offers a reading, which the mote gets only while it is measuring.</summary>
    public void Sense(double value)
    {
        _deepSleep?.NoteLine(value);
        if (_sensor.IsMeasuring)
        {
            Offer(new Input(Reading: _network.Plan.PlanOf(Node.Sensor!).Counts(value)));
            Duty.LightSleep?.NoteReading(value, _events.NowUs);
        }
    }

    void ISimulatedEvent.Fire(int token)
    {
        if (token == _request)
        {
            Offer(new Input(Timer: token));
        }
        else if (token == IdleToken && _busyUntilUs == _events.NowUs)
        {
            _busyUntilUs = null;
            while (_busyUntilUs == null && _inbox.TryTake(out Input input))
            {
                Execute(input);
            }
        }
    }

    void IRadio.Send(byte[] frame, int length)
    {
        byte[] copy = frame[..length];
        if (NowUs == _events.NowUs)
        {
            Transmit(copy);
        }
        else
        {
            TransmitLater(copy);
        }
    }

    public void Listen(bool listening)
    {
        Duty.Listening.Switch(listening, _events.NowUs);
        _network.Air.Listening[Node.Address] = listening;
    }

    long IClock.NowMs() => _timer.ReadMs(NowUs);

    void IClock.WakeAt(long timeMs)
    {
        CancelTimer();
        if (timeMs != Timetable.Never)
        {
            _events.Schedule(_timer.WhenUs(timeMs), this, _request);
        }
    }

    void IBytePort.Write(byte[] bytes, int length) => _network.Computer?.Write(bytes, length);

    int IDiagnostics.TakeWorstStepMs() => (int)(Interlocked.Exchange(ref _worstPassUs, 0) / 1000);

    private static Drops DropsOf(MoteHealth health) =>
        new(health.Malformed, health.Replayed, health.Late, health.Undelivered, health.Overruns, 0);

    private Mote CreateMote() => _network.Plan.CreateMote(
        Node,
        new((IRadio?)_firmware ?? this, this, _sensor, (IAuthenticator?)_firmware ?? _network.Authenticator, Flash)
        {
            Diagnostics = this,
        },
        _network.CreateUplink(Node, (IBytePort?)_firmware ?? this), _deepSleep);

    private void CancelTimer() => _request = (_request + 1) & int.MaxValue;

    private void Offer(Input input)
    {
        if (_busyUntilUs != null)
        {
            _inbox.Add(input);
            return;
        }

        Duty.EndWait(_events.NowUs);
        Execute(input);
    }

    private void Execute(Input input)
    {
        Work?.Enter();
        _firmware?.Enter(input.Frame, input.IsIgnored);
        if (input.Frame is { } frame)
        {
            if (!input.IsIgnored)
            {
                Mote.OnFrame(frame, frame.Length);
            }
        }
        else if (input.Reading is { } reading)
        {
            Mote.OnReading(reading);
        }
        else if (input.Timer == _request)
        {
            Mote.OnTimer();
        }

        long doneUs = NowUs;
        Work?.Leave(Mote, _events.NowUs, _firmware!.Leave() + PollingBefore(input, _firmware.Costs));
        if (doneUs > _events.NowUs)
        {
            _worstPassUs = Math.Max(_worstPassUs, doneUs - _events.NowUs);
            Duty.LightSleep?.KeepAwake(doneUs);
            Stall(doneUs);
        }
    }

    /// <summary>The instructions with which the firmware filled the wait for an input. They count, but delay nothing.</summary>
    private long PollingBefore(Input input, FirmwareInstructions costs)
    {
        long waitedUs = _neverSleeps ? _events.NowUs - Math.Max(_polledUntilUs, _timer.BootUs) : 0;
        _polledUntilUs = _events.NowUs;
        return (waitedUs * costs.PerSecond / 1_000_000) + (input.Reading is null ? 0 : costs.Reading);
    }

    /// <summary>A frame is never sent if the power fails before the mote gets to it.</summary>
    private void TransmitLater(byte[] frame)
    {
        Mote sender = Mote;
        _events.Schedule(NowUs, () =>
        {
            if (IsAlive && Mote == sender)
            {
                Transmit(frame);
            }
        });
    }

    private void Transmit(byte[] frame)
    {
        Duty.SendingUs += Airtime.Us(frame.Length);
        Duty.LightSleep?.KeepAwake(_events.NowUs + Airtime.Us(frame.Length));
        _network.Air.Send(Node, frame);
    }
}
