using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>
/// Finds a target that no one is tracking. Leaders whose sensors detect something broadcast detection reports, and the one whose
/// reading puts the target nearest searches with them all. See docs/protocol-states.md.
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
    private Phase _phase;

    // The last steps of: a known track, this leader's own search, and a search that any leader has called. Then the last alarm's.
    private int _suppressedUntil = -1;
    private int _searchingUntil = -1;
    private int _calledUntil = -1;
    private int _alarmStep = -1;

    /// <summary>The readings are the leader's own of the latest step. Other leaders' reports are added to them.</summary>
    public TrackInitiator(ProtocolContext context, Tracker tracker, ReadingSet readings, ReadingsMessage message)
    {
        _context = context;
        _tracker = tracker;
        _readings = readings;
        _message = message;
    }

    private enum Phase
    {
        Idle,
        Gathering,
        Listening,
    }

    /// <summary>Ignores detections up to a step, because some leader has a track until then.</summary>
    public void Suppress(int untilStep)
    {
        _suppressedUntil = untilStep;
        _searchingUntil = -1;
        _phase = Phase.Idle;
        NextMs = Timetable.Never;
    }

    /// <summary>A search has been called after a step.</summary>
    public void NoteSearch(int step)
    {
        _suppressedUntil = step;
        _calledUntil = step + SensorDuty.AlertSteps;
    }

    /// <summary>A track has just been lost, in time to search with the same step's readings.</summary>
    public void NoteAlarm(int step)
    {
        NoteSearch(step - 1);
        _alarmStep = step;

        // A late alarm must not disturb the report of a later step that is under way.
        if (_phase == Phase.Idle || Step == step)
        {
            Step = int.MinValue;
            _phase = Phase.Idle;
            NextMs = Timetable.Never;
        }
    }

    /// <summary>One of the leader's own sensors has detected something in a step.</summary>
    public void NoteDetection(int step)
    {
        if (step > _suppressedUntil && step != Step)
        {
            Step = step;
            _phase = Phase.Gathering;
            NextMs = _context.Time.EndOf(step) + _context.Time.GatherMs;
        }
    }

    /// <summary>Takes another leader's detection report, which is in the message.</summary>
    public void TakeReport(int step)
    {
        if (step <= _suppressedUntil)
        {
            return;
        }

        if (step <= _searchingUntil)
        {
            NoteDetection(step);
        }

        for (int i = 0; i < _message.Count; i++)
        {
            _context.Offer(_readings, _message.Sensors[i], _message.Samples[i]);
        }
    }

    /// <summary>True if this leader has just searched. The tracker then tells whether it found the target.</summary>
    public bool Tick(long nowMs)
    {
        if (_phase == Phase.Gathering)
        {
            SendReport();
            _phase = Phase.Listening;
            NextMs = nowMs + _context.Time.RetryMs;
            return false;
        }

        _phase = Phase.Idle;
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

    private void SendReport()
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
