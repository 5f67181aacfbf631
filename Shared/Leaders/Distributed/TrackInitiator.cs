using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>
/// Finds a target that no one is tracking. Leaders whose sensors have noticed something broadcast those readings, and the one
/// whose sensor sounds nearest searches with them all.
/// </summary>
internal sealed class TrackInitiator
{
    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public long NextMs = Timetable.Never;

    /// <summary>The step of the last readings that were gathered.</summary>
    public int Step = int.MinValue;

    private readonly ProtocolContext _context;
    private readonly Tracker _tracker;
    private readonly ReadingSet _readings;
    private readonly ReadingsMessage _message;
    private bool _hasSpoken;

    // Up to the first step someone else has a track. Up to the second, this leader's search or a call to search goes on.
    private int _busyUntil = -1;
    private int _searchingUntil = -1;
    private int _calledUntil = -1;
    private int _alarmStep = -1;

    /// <param name="context">The leader.</param>
    /// <param name="tracker">Started when the target is found.</param>
    /// <param name="readings">The step's own readings; the other leaders' are added to them.</param>
    /// <param name="message">Working space.</param>
    public TrackInitiator(ProtocolContext context, Tracker tracker, ReadingSet readings, ReadingsMessage message)
    {
        _context = context;
        _tracker = tracker;
        _readings = readings;
        _message = message;
    }

    /// <summary>Someone has a track, and will have up to a step.</summary>
    public void StandDown(int untilStep)
    {
        _busyUntil = untilStep;
        _searchingUntil = -1;
        NextMs = Timetable.Never;
    }

    /// <summary>A search has been called after a step.</summary>
    public void Call(int step)
    {
        _busyUntil = step;
        _calledUntil = step + SensorDuty.AlertSteps;
    }

    /// <summary>A track has just been lost, in time to search with the same step's readings.</summary>
    public void Alarm(int step)
    {
        Call(step - 1);
        _alarmStep = step;
        Step = int.MinValue;
    }

    /// <summary>One of the leader's own sensors has noticed something in a step.</summary>
    public void Notice(int step)
    {
        if (step > _busyUntil && step != Step)
        {
            Step = step;
            _hasSpoken = false;
            NextMs = _context.Time.EndOf(step) + _context.Time.GatherMs;
        }
    }

    /// <summary>Takes another leader's sighting, which is in the message.</summary>
    public void Hear(int step)
    {
        if (step <= _busyUntil)
        {
            return;
        }

        if (step <= _searchingUntil)
        {
            Notice(step);
        }

        for (int i = 0; i < _message.Count; i++)
        {
            _context.Offer(_readings, _message.Sensors[i], _message.Samples[i]);
        }
    }

    /// <summary>True if this leader has just searched. The tracker then tells whether it found the target.</summary>
    public bool Tick(long nowMs)
    {
        if (!_hasSpoken)
        {
            Speak();
            _hasSpoken = true;
            NextMs = nowMs + _context.Time.RetryMs;
            return false;
        }

        NextMs = Timetable.Never;
        if (Step > _searchingUntil)
        {
            Measurement? nearest = _readings.Nearest();
            if (nearest == null || !_context.Known.Owns(nearest.Sensor))
            {
                return false;
            }

            // Where leaders do not all hear each other, one step is left for word of a track to arrive.
            if (_context.Time.MaxHops > 1 && Step > _calledUntil)
            {
                _calledUntil = Step + 1;
                return false;
            }

            _tracker.Stop(isLost: Step == _alarmStep);
            _searchingUntil = Step + SensorDuty.AlertSteps;
        }

        _tracker.Step(_readings);
        _readings.Clear();
        return true;
    }

    private void Speak()
    {
        _message.Count = 0;
        for (int i = 0; i < _readings.Count && _message.Count < ReadingsMessage.MaxReadings; i++)
        {
            if (_context.Known.Owns(_readings.Items[i].Sensor))
            {
                _context.AddTo(_message, _readings.Items[i]);
            }
        }

        if (_message.Count != 0 && _context.Known.LeaderAddress.Length > 1)
        {
            _message.Write(_context.Link.Compose(), _context.Address);
            _context.Link.Send(FrameKind.DetectionReport, FrameHeader.Everyone, Step);
        }
    }
}
