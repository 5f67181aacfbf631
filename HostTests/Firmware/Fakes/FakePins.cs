using NanoMote.Declarations;

namespace NanoMote.HostTests.Firmware;

/// <summary>GPIO, the ADC and RMT with an HC-SR04 on it.</summary>
internal sealed class FakePins(FakeChip chip) : IPins
{
    private const long AdcUs = 120;
    private const long BurstUs = 500;
    private const int NoEchoUs = 38_000;
    private const int EarshotUs = 25_000;

    private readonly HashSet<int> _claimed = [];
    private (int Pin, Action Edge)? _watch;
    private int? _rtcPin;
    private int? _idleUs;
    private (long ReadyUs, int WidthUs)? _echo;
    private bool _wasHigh;
    private bool _isWatched;

    /// <summary>The level of the detector's line at a time.</summary>
    public Func<long, bool> Line { get; set; } = _ => false;

    /// <summary>The ADC's counts at a time.</summary>
    public Func<long, double> Analogue { get; set; } = _ => 0;

    /// <summary>The HC-SR04 gives no pulse.</summary>
    public bool IsUnplugged { get; set; }

    /// <summary>Every driver call throws.</summary>
    public bool IsBroken { get; set; }

    public int Claimed => _claimed.Count;

    public bool IsTimingEcho => _idleUs is not null;

    public void Reset()
    {
        _claimed.Clear();
        (_watch, _rtcPin, _idleUs, _echo, _isWatched) = (null, null, null, null, false);
    }

    public void Claim(int pin)
    {
        _rtcPin = _claimed.Add(Working(pin)) ? null : throw new InvalidOperationException($"pin {pin} is in use");
    }

    public void Release(int pin)
    {
        _claimed.Remove(pin);
        (_watch, _idleUs) = (null, null);
    }

    /// <summary>A pin that has been a wake source reads low until it is opened again.</summary>
    public void LendToRtc(int? pin) => _rtcPin = pin;

    public bool Read(int pin) => Working(pin) != _rtcPin && Line(chip.NowUs);

    public void Watch(int pin, Action edge)
    {
        _watch = (pin, edge);
        if (!_isWatched)
        {
            (_isWatched, _wasHigh) = (true, Line(chip.NowUs));
            LookForEdge();
        }
    }

    public int ReadAdc(int channel)
    {
        chip.Spend(AdcUs);
        return Working(channel) < 8 ? (int)Math.Clamp(Math.Round(Analogue(chip.NowUs)), 0, 4095) : throw new IOException("ADC2");
    }

    public void ArmEcho(int pin, int idleUs, bool demodulates)
    {
        _idleUs = Working(idleUs) > 32_767 || IsTimingEcho ? throw new InvalidOperationException("RMT") : idleUs;
        _echo = null;
        if (demodulates)
        {
            chip.Misuse("The echo was taken for a carrier.");
        }
    }

    public void DisarmEcho() => _idleUs = IsTimingEcho ? null : throw new InvalidOperationException("RMT is not receiving");

    /// <summary>
    /// RMT hands a pulse over once a level has lasted its idle time. One that is itself so long has no duration.
    /// </summary>
    public void Pulse(int pin, int highUs)
    {
        if (IsUnplugged || highUs < 10 || _idleUs is not { } idleUs)
        {
            return;
        }

        FakeRoom room = chip.Room;
        if (Math.Abs(chip.NowUs - room.LastPingUs) < EarshotUs)
        {
            chip.Misuse("One sensor heard another's ping.");
        }

        room.LastPingUs = chip.NowUs;
        double metres = chip.DistanceM(chip.NowUs);
        int widthUs = metres > 4.5 ? NoEchoUs : (int)(2e6 * metres / (331.3 * Math.Sqrt(1 + (room.AirC / 273.15))));
        widthUs = widthUs < idleUs ? widthUs : 0;
        _echo = (chip.NowUs + BurstUs + widthUs + idleUs, widthUs);
    }

    public int TakeEchoUs() =>
        !IsTimingEcho ? throw new InvalidOperationException("RMT is not receiving")
        : _echo is { } echo && chip.NowUs >= echo.ReadyUs ? echo.WidthUs : -1;

    private int Working(int value) => IsBroken ? throw new IOException("the driver broke") : value;

    private void LookForEdge() => chip.At(chip.Room.NowUs + 4000, () =>
    {
        bool isHigh = Line(chip.Room.NowUs);
        if (isHigh != _wasHigh && !chip.IsAsleep && _watch is { } watch && watch.Pin != _rtcPin)
        {
            chip.Post(watch.Edge);
        }

        _wasHigh = isHigh;
        LookForEdge();
    });
}
