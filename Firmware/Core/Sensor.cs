using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>
/// The mote's sensor port, as a device. The mote's calls only set flags, and the main loop does the work, so a driver can
/// neither throw into the mote nor answer from within its call.
/// </summary>
internal abstract class Sensor : Device, ISensor
{
    protected readonly HardwareConfig Hardware;

    /// <summary>True from <see cref="Measure"/> to <see cref="Rest"/>.</summary>
    protected bool IsMeasuring;

    private bool _isAsked;
    private bool _hasReading;
    private int _reading;

    protected Sensor(Board board)
        : base(board, "sensor")
    {
        Hardware = board.Hardware;
    }

    /// <summary>Whether the mote leaves the sensor measuring from one step to the next.</summary>
    protected bool RunsByItself => Board.Config!.Sensor!.LeadMs >= Board.Config.Timetable.StepMs;

    public void Measure()
    {
        IsMeasuring = true;
        _isAsked = IsOpen;
        Hurry();
    }

    public void Rest()
    {
        IsMeasuring = _isAsked = _hasReading = false;
        Hurry();
    }

    public override void Deliver(Mote mote)
    {
        if (TryTake(out int reading))
        {
            mote.OnReading(reading);
        }
    }

    public bool TryTake(out int reading)
    {
        bool had = _hasReading;
        _hasReading = false;
        reading = _reading;
        return had;
    }

    /// <summary>True once for each <see cref="Measure"/> that found the device open.</summary>
    protected bool TakeRequest()
    {
        bool asked = _isAsked;
        _isAsked = false;
        return asked;
    }

    /// <summary>Keeps a reading for the mote. Only <see cref="Device.Poll"/> may call it.</summary>
    protected void Offer(int reading)
    {
        _reading = reading;
        _hasReading = true;
    }
}
