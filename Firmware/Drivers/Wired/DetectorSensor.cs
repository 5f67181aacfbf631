using System.Device.Gpio;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>
/// A PIR or threshold output, by interrupt or by polling. It gives one reading at the end of a step: whether the line was
/// active at any time in it. A pulse that came by interrupt between two measured steps counts for the second, if that is soon.
/// </summary>
internal sealed class DetectorSensor : Sensor
{
    private const int BeforeStepEndMs = 5;

    private readonly bool _usesEdges;
    private GpioController? _controller;
    private GpioPin? _pin;
    private bool _mustReopen;
    private bool _isActive;

    // The event thread sets the flag, and the main thread turns it into a time.
    private bool _sawEdge;
    private long _activeMs = long.MinValue;
    private long _readingMs = Timetable.Never;

    public DetectorSensor(Board board)
        : base(board)
    {
        _usesEdges = Hardware.Driver == SensorDriver.BinaryEdge;
    }

    /// <summary>The pin wakes the chip by its level, so an active line would end every sleep at once.</summary>
    public override bool AllowsSleep => Hardware.WakesOnPin ? !_isActive : !(_usesEdges && IsMeasuring);

    public override void Wake(bool byPin)
    {
        // Arming the pin as a wake source hands it to the RTC, and opening it again takes it back.
        _mustReopen = Hardware.WakesOnPin;
        _sawEdge |= byPin;
        Hurry();
    }

    public override void Close()
    {
        bool wasOpen = _pin != null;
        _pin = null;
        if (wasOpen)
        {
            _controller!.ClosePin(Hardware.InputPin);
        }
    }

    protected override void Open()
    {
        _controller ??= new GpioController();
        _pin = _controller.OpenPin(Hardware.InputPin, PinMode.Input);
        if (_usesEdges)
        {
            _pin.ValueChanged += OnEdge;
        }
    }

    protected override void Poll(long nowMs)
    {
        if (_mustReopen)
        {
            _mustReopen = false;
            Close();
            Open();
        }

        bool sawEdge = _sawEdge;
        _sawEdge = false;
        _isActive = (_pin!.Read() == PinValue.High) != Hardware.IsActiveLow;
        _activeMs = _isActive || sawEdge ? nowMs : _activeMs;

        Timetable time = Board.Config!.Timetable;
        int intoStepMs = time.StepMs - BeforeStepEndMs;
        if (TakeRequest() || (IsMeasuring && RunsByItself && _readingMs == Timetable.Never))
        {
            long dueMs = Board.NextInStep(nowMs, intoStepMs);
            _readingMs = dueMs - nowMs <= Board.Config.Sensor!.LeadMs ? dueMs : nowMs;
        }

        if (!IsMeasuring)
        {
            _readingMs = Timetable.Never;
        }
        else if (nowMs >= _readingMs)
        {
            Offer(Hardware.Counts(_activeMs >= nowMs - ((long)time.StepMs * time.WatchSteps) ? 1000 : 0));
            _activeMs = long.MinValue;
            _readingMs = RunsByItself ? Board.NextInStep(nowMs + (time.StepMs / 2), intoStepMs) : Timetable.Never;
        }

        bool polls = !_usesEdges && IsMeasuring && nowMs + Hardware.SampleMs < _readingMs;
        NextMs = _sawEdge ? 0 : polls ? nowMs + Hardware.SampleMs : _readingMs;
    }

    /// <summary>Either edge shows that the line was active a moment ago, or is now.</summary>
    private void OnEdge(object sender, PinValueChangedEventArgs edge)
    {
        _sawEdge = true;
        Hurry();
    }
}
