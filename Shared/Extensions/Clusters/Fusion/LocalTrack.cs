using NanoMote.Coding;
using NanoMote.Detectors;
using NanoMote.Estimation;
using NanoMote.Leaders;

namespace NanoMote.Fusion;

/// <summary>
/// A leader's own filter, on its own cluster's readings. Given the gateway's belief it lies idle, and goes on from that belief
/// when a sensor next reports.
/// </summary>
internal sealed class LocalTrack
{
    /// <summary>The last step in which the filter ran.</summary>
    public int FilteredStep = -1;

    // A belief may be this many steps older than the time between two feedbacks, and a search may ignore it for as long.
    // Neither this nor the next is derived.
    private const int SpareSteps = 3;

    // After so many steps in which the readings only contradicted the track, the leader searches by itself.
    private const int MaxOutlierSteps = 2;

    private readonly ProtocolContext _context;
    private readonly Tracker _tracker;
    private readonly Summariser _summariser;
    private readonly ReadingSet _readings;
    private readonly ReadingSet _none;
    private readonly Cluster? _cluster;
    private readonly SensorSelector? _selector;
    private readonly Gaussian _feedback = new();
    private readonly int _everySteps;
    private bool _isFeedbackPending;

    // Whether a valid measurement has come since the last summary or feedback.
    private bool _hasNews;
    private int _outlierSteps;
    private int _searchUntilStep;

    // The first summary does not wait for its turn, since the gateway may know little.
    private bool _hasSent;

    // The step at whose end the track, or the belief that waits, holds.
    private int _atStep = -1;

    public LocalTrack(ProtocolContext context, FusionExtension settings)
    {
        int max = context.Time.Slots;
        _context = context;
        _everySteps = settings.EverySteps;
        _tracker = context.Config.CreateTracker(max);
        _summariser = new Summariser(_tracker.Filter, context.Config, settings.Summary);
        _readings = new ReadingSet(max, context.Known.Sensors.Models[0]);
        _none = new ReadingSet(0, context.Known.Sensors.Models[0]);
        _cluster = settings.HeartbeatSteps == 0 ? null : new Cluster(context.Known, settings.HeartbeatSteps);
        _selector = settings.HeartbeatSteps == 0 ? null : new SensorSelector(context.Known, max);
    }

    public void Begin(int step)
    {
        _cluster?.Begin(step);
        if (step == 0 && _context.Config.Start != null)
        {
            Adopt(_context.Config.Start, step);
        }
    }

    /// <summary>Takes a belief for the end of a step in place of the track, unless that is newer or under search.</summary>
    public void Adopt(Gaussian belief, int step)
    {
        if (step >= _atStep && step >= _searchUntilStep)
        {
            _feedback.CopyFrom(belief);
            _isFeedbackPending = true;
            _hasNews = false;
            _atStep = step;
            _tracker.Stop();
        }
    }

    /// <summary>Takes a report. A detector's 0 is only a heartbeat.</summary>
    public void Hear(int sensorAddress, int step, long sample, bool isOnTime)
    {
        bool isEmpty = _cluster != null && Sample.Value(sample) == 0;
        _cluster?.Hear(sensorAddress, step, !isEmpty);
        if (isOnTime && !isEmpty)
        {
            _context.Offer(_readings, sensorAddress, sample);
        }
    }

    /// <summary>Moves on to the end of a step. True if it has filled in a summary to send.</summary>
    public bool Step(int step, SummaryMessage summary)
    {
        bool isNew = false;
        if (_readings.Count != 0 || _tracker.IsFollowing)
        {
            CatchUp(step);
            AddSilence(step);
            if (_tracker.IsFollowing)
            {
                Follow();
            }
            else
            {
                _tracker.Step(_readings);
                isNew = _tracker.IsFollowing;
            }

            _readings.Clear();
            _atStep = FilteredStep = step;
        }

        if (!isNew && !(_hasNews && _tracker.IsFollowing && (step % _everySteps == 0 || !_hasSent)))
        {
            return false;
        }

        _hasNews = false;
        _hasSent = true;
        _searchUntilStep = 0;
        summary.Leader = _context.Address;
        _summariser.Fill(summary, isNew);
        return true;
    }

    /// <summary>Brings the cloud to the end of the step before.</summary>
    private void CatchUp(int step)
    {
        int gap = step - _atStep - 1;
        if (gap < 0 || gap >= _everySteps + SpareSteps || (_outlierSteps >= MaxOutlierSteps && _readings.Count != 0))
        {
            _tracker.Stop();
            _searchUntilStep = _outlierSteps >= MaxOutlierSteps ? step + SpareSteps : 0;
            _outlierSteps = 0;
        }
        else if (_isFeedbackPending)
        {
            _tracker.Start(_feedback);
            _summariser.Mark();
        }

        _isFeedbackPending = false;
        for (; gap > 0 && _tracker.IsFollowing; gap--)
        {
            _summariser.Advance(_none);
            _tracker.Coast(_none);
        }
    }

    /// <summary>The living detectors nearest the target read 0, unless they have reported.</summary>
    private void AddSilence(int step)
    {
        if (_cluster == null || _selector == null)
        {
            return;
        }

        Measurement? detection = _readings.Nearest();
        Estimate estimate = _tracker.Estimate;
        _selector.Choose(detection == null ? estimate.X : detection.X, detection == null ? estimate.Y : detection.Y);
        for (int i = 0; i < _selector.Count; i++)
        {
            int sensor = _selector.Chosen[i];
            if (!_cluster.Detects(sensor, step) && _cluster.IsAlive(sensor, step))
            {
                _readings.Offer(_context.Known.Sensors, sensor, 0, 0);
            }
        }
    }

    private void Follow()
    {
        // The cloud must stand at the end of the step, as the summariser's prediction does.
        ParticleFilter filter = _tracker.Filter;
        filter.Align(_readings);
        _summariser.Advance(_none);
        _tracker.Advance(_readings);
        filter.Update(_readings);
        _context.Tally?.Add(_readings.Items, _readings.Count);
        InnovationStatistics statistics = filter.Likelihood.Statistics;
        _outlierSteps = statistics.Evidence == 0 && statistics.Outliers != 0 ? _outlierSteps + 1 : 0;
        _hasNews |= statistics.Evidence != 0;
        if (_tracker.Review(statistics, _readings))
        {
            _tracker.RefreshEstimate();
        }
        else if (_readings.Count != 0)
        {
            // Feedback would only bring the same track back.
            _outlierSteps = MaxOutlierSteps;
        }
    }
}
