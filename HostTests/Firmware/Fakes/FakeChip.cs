using System.Security.Cryptography;
using NanoMote.Declarations;
using NanoMote.Firmware;

namespace NanoMote.HostTests.Firmware;

/// <summary>
/// An ESP32 that runs the firmware's main loop on virtual time. A wait is the last thing in a pass, so it only notes when the
/// next pass is due. As on the nanoCLR, an event that finds the interpreter idle waits for the next 10 ms tick.
/// </summary>
internal sealed class FakeChip : IChip, IRuntime, IFlash
{
    private const long TickUs = ClrRuntime.TickMs * 1000;
    private const long PassUs = 150;
    private const long BootUs = 800_000;

    private readonly Queue<Action> _events = [];
    private readonly double _rate;
    private long _bootUs;
    private long _busyUs;
    private long _asleepUs;
    private long _wakeAfterUs;
    private (int Pin, bool Level)? _wakePin;
    private LineWriter? _echo;
    private int _wait;
    private int _resets;
    private bool _isWaiting;
    private bool _isPrompt;
    private bool _isSignalled;
    private bool _mustReboot;
    private bool _mustSleep;

    public FakeChip(FakeRoom room, Func<Image> image, double x = 0, double y = 0)
    {
        (Room, Image, X, Y) = (room, image, x, y);
        _rate = 1 + (((2 * room.Random.NextDouble()) - 1) * 50e-6);
        (EspNow, Wifi, Pins, Serial, Bluetooth) = (new(this), new(this), new(this), new(this), new(this));
        room.Chips.Add(this);
    }

    public FakeRoom Room { get; }

    public Func<Image> Image { get; set; }

    public double X { get; }

    public double Y { get; }

    public FakeEspNow EspNow { get; }

    public FakeWifi Wifi { get; }

    public FakePins Pins { get; }

    public FakeSerial Serial { get; }

    public FakeBluetooth Bluetooth { get; }

    public Dictionary<string, byte[]> Files { get; } = [];

    public List<string> Lines { get; } = [];

    public MainLoop? Loop { get; private set; }

    public int Boots { get; private set; }

    public long SleptUs { get; private set; }

    /// <summary>The main thread runs no further until the next boot.</summary>
    public bool IsStuck { get; set; }

    public bool FlashFails { get; set; }

    /// <summary>The HMAC, which allocates its result, throws.</summary>
    public bool HeapIsFull { get; set; }

    public bool CanWakeOnPin { get; set; } = true;

    /// <summary>For code that waits in a loop of its own: a wait then takes its time before it returns.</summary>
    public bool Blocks { get; set; }

    /// <summary>What SNTP has added to the wall clock. It outlives a reboot.</summary>
    public long UtcOffsetTicks { get; set; } = DateTime.UnixEpoch.Ticks;

    /// <summary>The room's time as far as this chip's code has got.</summary>
    public long NowUs => Math.Max(Room.NowUs, _busyUs);

    public bool IsAsleep => Room.NowUs < _asleepUs;

    /// <summary>The time that reading the timer takes, for code that spins on it.</summary>
    public long TimerReadUs { get; set; }

    public long TimerUs => (long)(((_busyUs = NowUs + TimerReadUs) - _bootUs) * _rate);

    public long UtcTicks => UtcOffsetTicks + (10 * NowUs);

    public int FreeHeapBytes { get; set; } = 23_456;

    public bool HasWoken { get; private set; }

    public bool WokeByPin { get; private set; }

    IFlash IChip.Flash => this;

    IEspNow IChip.EspNow => EspNow;

    IWifi IChip.Wifi => Wifi;

    IPins IChip.Pins => Pins;

    ISerial IChip.Serial => Serial;

    IBluetooth IChip.Bluetooth => Bluetooth;

    public double DistanceM(long timeUs) => double.Hypot(Room.Target(timeUs).X - X, Room.Target(timeUs).Y - Y);

    public bool Said(string words) => Lines.Any(line => line.Contains(words, StringComparison.Ordinal));

    public void Spend(long us) => _busyUs = NowUs + us;

    public void Misuse(string what) => Room.Misuses.Add(what);

    /// <summary>Resets the chip. Only its flash and its wall clock are kept.</summary>
    public void Boot() => Boot(null);

    /// <summary>Does something at a time, unless the chip has been reset by then.</summary>
    public void At(long timeUs, Action action)
    {
        int resets = _resets;
        Room.At(timeUs, () =>
        {
            if (resets == _resets)
            {
                Chip.Current = this;
                action();
                RebootIfAsked();
            }
        });
    }

    /// <summary>Has the event thread call a handler.</summary>
    public void Post(Action handler)
    {
        _events.Enqueue(handler);
        At(_isWaiting && !_isPrompt ? ((NowUs / TickUs) + 1) * TickUs : NowUs, Dispatch);
    }

    public void Signal()
    {
        _isSignalled = true;
        if (_isWaiting)
        {
            _isWaiting = _isSignalled = false;
            ResumeAt(NowUs);
        }
    }

    public void Wait(long untilMs, bool promptly)
    {
        long untilUs = _isSignalled ? NowUs : Math.Max(NowUs, _bootUs + (long)Math.Ceiling(untilMs * 1000 / _rate) + 1);
        _isSignalled = false;
        if (Blocks)
        {
            _busyUs = untilUs;
            return;
        }

        (_isWaiting, _isPrompt) = (true, promptly);
        ResumeAt(untilUs);
    }

    public void Yield()
    {
        Dispatch();
        Bluetooth.HandOver();
    }

    public void Repeat(TimerCallback callback, int periodMs) => At(NowUs + (1000L * periodMs), () =>
    {
        callback(null);
        Repeat(callback, periodMs);
    });

    public void Print(string line)
    {
        Lines.Add(line);
        Serial.WriteConsole(line);
        _echo?.Invoke(line);
    }

    public void EchoTo(LineWriter? writer) => _echo = writer;

    public void Reboot() => _mustReboot = true;

    public void ArmTimerWake(long us) => _wakeAfterUs = us;

    public void ArmPinWake(int pin, bool level) => _wakePin = CanWakeOnPin ? (pin, level) : throw new NotSupportedException();

    public bool SleepLightly()
    {
        if (EspNow.IsInFlight || Bluetooth.IsScanning || Pins.IsTimingEcho || Wifi.IsJoined)
        {
            Misuse("It slept while a driver was at work.");
        }

        long endUs = NowUs + _wakeAfterUs;
        _asleepUs = NowUs;
        while (_asleepUs < endUs && !(_wakePin is { } wake && Pins.Line(_asleepUs) == wake.Level))
        {
            _asleepUs = Math.Min(endUs, _asleepUs + 1000);
        }

        (HasWoken, WokeByPin) = (true, _asleepUs < endUs);
        Pins.LendToRtc(_wakePin?.Pin);
        SleptUs += _asleepUs - NowUs;
        _busyUs = _asleepUs + 1000;
        return true;
    }

    public void SleepDeeply() => _mustSleep = true;

    public byte[] Hmac(byte[] key, byte[] data) =>
        HeapIsFull ? throw new InsufficientMemoryException() : HMACSHA256.HashData(key, data);

    byte[]? IFlash.Read(string path) => Files.GetValueOrDefault(path)?.ToArray();

    void IFlash.Write(string path, byte[] bytes) =>
        Files[path] = FlashFails ? throw new IOException("flash worn out") : [.. bytes];

    void IFlash.Delete(string path) => Files.Remove(path);

    private void Boot(bool? byPin)
    {
        Reset();
        Boots++;
        (HasWoken, WokeByPin, _asleepUs) = (byPin is not null, byPin == true, 0);
        ResumeAt(NowUs + BootUs);
    }

    private void Reset()
    {
        _resets++;
        _wait++;
        _events.Clear();
        (Loop, _wakePin, _echo, _bootUs) = (null, null, null, NowUs);
        IsStuck = _mustReboot = _mustSleep = _isWaiting = _isSignalled = false;
        EspNow.Close();
        Wifi.Reset();
        Pins.Reset();
        Serial.Reset();
        Bluetooth.Reset();
    }

    private void ResumeAt(long timeUs)
    {
        int wait = ++_wait;
        At(timeUs, () =>
        {
            if (wait == _wait && !IsStuck)
            {
                Pass();
            }
        });
    }

    private void Pass()
    {
        _isWaiting = false;
        Dispatch();
        Spend(PassUs);
        Loop ??= new MainLoop(Image(), this);
        Loop.Pass();
        if (!_isWaiting)
        {
            ResumeAt(NowUs);
        }
    }

    private void Dispatch()
    {
        while (_events.TryDequeue(out Action? handler))
        {
            handler();
        }
    }

    private void RebootIfAsked()
    {
        if (_mustReboot)
        {
            Boot();
        }
        else if (_mustSleep)
        {
            PowerDown();
        }
    }

    /// <summary>Only the armed timer and pin go on working, and the pin wakes the chip by its level.</summary>
    private void PowerDown()
    {
        if (EspNow.IsInFlight)
        {
            Misuse("It powered down before its frame had left.");
        }

        ((int Pin, bool Level)? pin, long startUs, long endUs) = (_wakePin, NowUs, NowUs + _wakeAfterUs);
        Reset();
        _asleepUs = long.MaxValue;
        Watch();

        void Watch() => At(NowUs + 4000, () =>
        {
            bool byPin = pin is { } wake && Pins.Line(NowUs) == wake.Level;
            if (byPin || NowUs >= endUs)
            {
                SleptUs += NowUs - startUs;
                Boot(byPin);
            }
            else
            {
                Watch();
            }
        });
    }
}
