using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>The life of a track: finds a target with no prior, follows it, notices that it is lost, and finds it again.</summary>
internal sealed class Tracker
{
    // A misfit adds 2 to the doubt and a unit of evidence takes 1 off, so up to a third of the sensors may be wrong for good.
    private const int MisfitDoubt = 2;
    private const int MostDoubt = 6;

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
    private readonly int _patienceSteps;
    private int _doubt;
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
        filter.Update(readings);

        int evidence = filter.Likelihood.Evidence;
        int misfits = filter.Likelihood.Misfits;
        RejectedReadings += misfits;
        int doubt = _doubt + (MisfitDoubt * misfits) - evidence;
        _doubt = doubt < 0 ? 0 : doubt;
        _quietSteps = evidence == 0 ? _quietSteps + 1 : 0;
        if (doubt >= MostDoubt || _quietSteps > _patienceSteps || HasLeft(filter.Moments))
        {
            IsFollowing = false;
            State = State == TrackState.Searching ? State : TrackState.Lost;
            return false;
        }

        if (State != TrackState.Tracking && (_support += evidence) >= SensorModel.FixEvidence && doubt <= 0)
        {
            State = TrackState.Tracking;
        }

        filter.Report(Estimate);
        return true;
    }

    private void Follow()
    {
        IsFollowing = true;
        HasEstimate = true;
        _doubt = 0;
        _support = 0;
        _quietSteps = 0;
        Filter.Report(Estimate);
    }

    /// <summary>A cloud a whole span outside the field, or as wide as it, follows nothing, and would soon overflow.</summary>
    private static bool HasLeft(Estimate cloud) =>
        Fixed.Abs(cloud.X - (Units.Span / 2)) + Fixed.Abs(cloud.Y - (Units.Span / 2)) > 2 * Units.Span
        || cloud.VarX + cloud.VarY > (long)Units.Span * Units.Span;
}
