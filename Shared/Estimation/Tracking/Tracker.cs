namespace NanoMote.Estimation;

/// <summary>The life of a track: finds a target with no prior, follows it, notices that it is lost, and finds it again.</summary>
internal sealed class Tracker
{
    public readonly ParticleFilter Filter;

    /// <summary>The estimate for the end of the last step; meaningful when <see cref="HasEstimate"/>.</summary>
    public readonly Estimate Estimate = new();

    public TrackState State;
    public bool HasEstimate;

    /// <summary>Whether the filter holds a cloud. While it does not, any sensor that notices a target should report.</summary>
    public bool IsFollowing;

    /// <summary>The readings left out because no particle could have caused them.</summary>
    public int RejectedReadings;

    private readonly TargetSearch _search;
    private readonly LossDetector _loss = new();
    private readonly Box _area;
    private readonly int _patienceSteps;
    private bool _wasInside;
    private int _support;
    private int _quietSteps;

    /// <param name="filter">The filter, which the tracker starts and restarts.</param>
    /// <param name="sensors">The sensors that the readings refer to.</param>
    /// <param name="area">Where to search.</param>
    /// <param name="patienceSteps">How long a track coasts without evidence, and how long it then stays lost.</param>
    public Tracker(ParticleFilter filter, SensorTable sensors, Box area, int patienceSteps)
    {
        Filter = filter;
        _search = new TargetSearch(sensors, area, filter.Likelihood.ResidualQ8.Length);
        _area = area;
        _patienceSteps = patienceSteps;
    }

    /// <summary>Starts tracking from a known belief.</summary>
    public void Start(Gaussian belief)
    {
        Filter.Start(belief);
        Follow();
        State = TrackState.Tracking;
    }

    /// <summary>Moves on by one step, with whatever was read in it; possibly nothing.</summary>
    public void Step(ReadingSet readings)
    {
        if (IsFollowing && TryFollow(readings))
        {
            return;
        }

        if (_search.Step(readings, Filter))
        {
            Follow();
        }
        else if (HasEstimate && ++_quietSteps > 2 * _patienceSteps)
        {
            HasEstimate = false;
            State = TrackState.Searching;
        }
    }

    private bool TryFollow(ReadingSet readings)
    {
        ParticleFilter filter = Filter;
        filter.Predict(readings);
        filter.Confine(_area);
        filter.Update(readings);

        Agreement agreement = filter.Likelihood.Agreement;
        RejectedReadings += agreement.Misfits;
        _quietSteps = agreement.Evidence == 0 ? _quietSteps + 1 : 0;
        if (_loss.Add(agreement) || _quietSteps > _patienceSteps || HasStrayed(filter.Moments))
        {
            IsFollowing = false;
            State = State == TrackState.Searching ? State : TrackState.Lost;
            return false;
        }

        if (State != TrackState.Tracking && (_support += agreement.Evidence) >= SensorModel.FixEvidence && _loss.IsCalm)
        {
            State = TrackState.Tracking;
        }

        filter.Report(Estimate);
        return true;
    }

    /// <summary>
    /// A cloud well outside the area is likely the target's mirror image, unless a search has already ended there. One a
    /// whole span outside, or as wide as that, follows nothing and would soon overflow.
    /// </summary>
    private bool HasStrayed(Estimate cloud)
    {
        long variance = cloud.VarX + cloud.VarY;
        long outside = -_area.Depth(cloud.X, cloud.Y);
        _wasInside |= outside <= 0;
        return variance > (long)Units.Span * Units.Span
            || (outside > 0 && (outside > Units.Span || (_wasInside && outside * outside > 2 * variance)));
    }

    private void Follow()
    {
        _wasInside = false;
        IsFollowing = true;
        HasEstimate = true;
        _loss.Reset();
        _support = 0;
        _quietSteps = 0;
        Filter.Report(Estimate);
    }
}
