using nanoFramework.Hardware.Esp32.Rmt;

namespace NanoMote.Firmware;

/// <summary>
/// An HC-SR04, whose echo pulse the RMT peripheral times in microseconds. The mote asks at the start of this sensor's slot,
/// so it pings at once. A ping ends in a range, in no echo, which gives no reading, or in no pulse at all, which is a failure.
/// </summary>
internal sealed class UltrasonicSensor : Sensor
{
    /// <summary>The pings that found nothing within range.</summary>
    public int NoEchoes;

    private const int TriggerUs = 10;
    private const int MaxPulseUs = 32_000;
    private const int GlitchNs = 1000;
    private const int PollMs = 2;

    // The module sends its burst before it raises the echo line.
    private const int BurstMs = 3;

    private readonly RmtSymbols _trigger = new();
    private readonly int _mmPerS;
    private readonly int _idleUs;
    private TransmitterChannel? _transmitter;
    private ReceiverChannel? _receiver;
    private bool _isPinging;
    private long _giveUpMs;

    public UltrasonicSensor(Board board)
        : base(board)
    {
        _trigger.Add(new RmtSymbol(TriggerUs, true, TriggerUs, false));
        _mmPerS = SoundMmPerS(Hardware.AirDeciC);

        // A level that lasts this long ends the reception, so it is just over the longest echo wanted.
        long idleUs = (Hardware.MaxRangeMm * 2_000_000L / _mmPerS) + 100;
        _idleUs = idleUs < MaxPulseUs ? (int)idleUs : MaxPulseUs;
    }

    public override bool AllowsSleep => !_isPinging;

    /// <summary>331.3 m/s times the root of (1 + T / 273.15), to second order: within 0.2 % from -50 to 85 degrees.</summary>
    public static int SoundMmPerS(int deciC) => 331_300 + (deciC * 6064 / 100) - (deciC * deciC / 190);

    public override void Close()
    {
        TransmitterChannel? transmitter = _transmitter;
        ReceiverChannel? receiver = _receiver;
        _transmitter = null;
        _receiver = null;
        _isPinging = false;
        transmitter?.Dispose();
        receiver?.Dispose();
    }

    protected override void Open()
    {
        _transmitter = new TransmitterChannel(new TransmitChannelSettings(Hardware.TriggerPin));
        _receiver = new ReceiverChannel(new ReceiverChannelSettings(Hardware.InputPin)
        {
            IdleThreshold = (uint)(_idleUs * 1000),
            FilterThreshold = GlitchNs,
            EnableDemodulation = false,
        });
    }

    protected override void Poll(long nowMs)
    {
        bool isAsked = TakeRequest();
        if (_isPinging && (isAsked || !IsMeasuring))
        {
            EndPing();
        }

        if (isAsked)
        {
            _receiver!.Start();
            _isPinging = true;
            _transmitter!.Send(_trigger, false);
            _giveUpMs = nowMs + BurstMs + (2 * _idleUs / 1000) + PollMs;
            NextMs = nowMs + (_idleUs / 1000) + 1;
        }
        else if (_isPinging)
        {
            Collect(nowMs);
        }
    }

    private void Collect(long nowMs)
    {
        RmtSymbols? symbols = _receiver!.TryGetReceivedSymbols();
        if (symbols == null && nowMs < _giveUpMs)
        {
            NextMs = nowMs + PollMs;
            return;
        }

        EndPing();
        if (symbols == null)
        {
            Report("no pulse on the echo pin. Check the HC-SR04's power and wiring.");
            return;
        }

        // A pulse that outlasts the idle time is recorded with no duration.
        long mm = (long)_mmPerS * symbols[0].Duration0 / 2_000_000;
        if (mm == 0 || mm > Hardware.MaxRangeMm || !symbols[0].Level0)
        {
            NoEchoes++;
        }
        else
        {
            Offer(Hardware.Counts(mm));
        }
    }

    private void EndPing()
    {
        _isPinging = false;
        _receiver!.Stop();
    }
}
