using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// The life of a track: finds a target with no prior, follows it, notices that it is lost, and finds it again. Only this class
/// writes its fields and its estimate, which the dialect's rule TrackerState enforces.
/// </summary>
internal sealed class Tracker
{
    /// <summary>How many small numbers <see cref="Save"/> writes. In a steady track most of them are 0.</summary>
    public const int MemorySize = 10;

    public readonly ParticleFilter Filter;

    /// <summary>The estimate for the end of the last step; meaningful when <see cref="HasEstimate"/>.</summary>
    public readonly Estimate Estimate = new();

    public TrackState State;
    public bool HasEstimate;

    /// <summary>Whether a target is being followed. While none is, any sensor that notices one should report.</summary>
    public bool IsFollowing;

    /// <summary>The readings left out because no particle could have caused them.</summary>
    public int RejectedReadings;

    private readonly TargetSearch _search;
    private readonly LossDetector _loss;
    private readonly Box _area;
    private readonly int _coastLimitSteps;
    private bool _wasInside;
    private int _evidence;
    private int _quietSteps;

    /// <summary>
    /// A track coasts for <paramref name="coastLimitSteps"/> without evidence, and then stays lost for as long.
    /// </summary>
    public Tracker(ParticleFilter filter, SensorTable sensors, Box area, int coastLimitSteps)
    {
        Filter = filter;
        _search = new TargetSearch(sensors, area, filter.Likelihood.ResidualQ8.Length);
        _loss = new LossDetector(sensors.Models, filter.Motion.HasOneSpeed);
        _area = area;
        _coastLimitSteps = coastLimitSteps;
    }

    /// <summary>Starts a confirmed track from a known belief. The loss detector's sums are kept.</summary>
    public void Start(Gaussian belief)
    {
        StartTentative(belief);
        State = TrackState.Tracking;
    }

    /// <summary>Starts from a first guess. <see cref="State"/> stays as it is until readings confirm the track.</summary>
    public void StartTentative(Gaussian belief)
    {
        Filter.Start(belief);
        Follow();
    }

    /// <summary>Whether a saved track was confirmed.</summary>
    public static bool WasTracking(int[] memory) => memory[0] == 0;

    /// <summary>How long before the end of its step a saved track's cloud stood.</summary>
    public static int LagQ8Of(int[] memory) => (int)Fixed.Clamp(memory[1], 0, Units.StepQ8);

    /// <summary>Writes all that a track that is being followed remembers, apart from its cloud.</summary>
    public void Save(int[] memory)
    {
        int evidence = (int)Fixed.Min(_evidence, SensorModel.FixEvidence) + 1;
        memory[0] = State == TrackState.Tracking ? 0 : State == TrackState.Lost ? -evidence : evidence;
        memory[1] = Filter.LagQ8;
        memory[2] = _quietSteps;
        memory[3] = _wasInside ? 0 : -1;
        _loss.Save(memory, 4);
    }

    /// <summary>Goes on with a saved track. Trackers that resume with the same arguments are the same, bit for bit.</summary>
    public void Resume(GaussianMixture belief, int[] memory, int seed)
    {
        Filter.Start(belief, LagQ8Of(memory), seed);
        _search.Reset();
        Follow();
        State = WasTracking(memory) ? TrackState.Tracking : memory[0] < 0 ? TrackState.Lost : TrackState.Searching;
        _evidence = (int)Fixed.Abs(memory[0]) - 1;
        _quietSteps = memory[2];
        _wasInside = memory[3] == 0;
        _loss.Load(memory, 4);
    }

    /// <summary>Takes the track to be lost.</summary>
    public void Abandon()
    {
        IsFollowing = false;
        _loss.Reset();
        State = State == TrackState.Searching ? State : TrackState.Lost;
    }

    /// <summary>Gives a saved track the tolerance of broken sensors that this tracker has learnt, if that is more.</summary>
    public void Impart(int[] memory) => memory[MemorySize - 1] = (int)Fixed.Max(memory[MemorySize - 1], _loss.Tolerance);

    /// <summary>Forgets the track. With <paramref name="isLost"/>, the next first guess is reported as lost.</summary>
    public void Stop(bool isLost = false)
    {
        IsFollowing = false;
        HasEstimate = false;
        State = isLost ? TrackState.Lost : TrackState.Searching;
        _search.Reset();
    }

    /// <summary>Moves on by one step, with whatever was read in it; possibly nothing.</summary>
    public void Step(ReadingSet readings)
    {
        if (IsFollowing)
        {
            Advance(readings);
            Filter.Update(readings);
            if (Review(Filter.Likelihood.Statistics, readings))
            {
                Filter.Report(Estimate);
                return;
            }
        }

        if (_search.Step(readings, Filter))
        {
            _loss.Reset();
            Follow();
        }
        else if (HasEstimate && ++_quietSteps > 2 * _coastLimitSteps)
        {
            HasEstimate = false;
            State = TrackState.Searching;
        }
    }

    /// <summary>
    /// Moves a track on by a step whose readings were lost on the air, which does not count towards the coast limit.
    /// </summary>
    public void Coast(ReadingSet none)
    {
        _quietSteps--;
        Step(none);
    }

    /// <summary>
    /// The first part of a step, for callers that update the filter themselves and then call <see cref="Review"/>.
    /// </summary>
    public void Advance(ReadingSet readings)
    {
        Filter.Predict(readings);
        Filter.Confine(_area);
        _quietSteps++;
    }

    /// <summary>
    /// Tests the track by how some gated readings fitted it; false if it is lost. The readings may be null if no detector is
    /// among them.
    /// </summary>
    public bool Review(InnovationStatistics statistics, ReadingSet? readings)
    {
        RejectedReadings += statistics.Outliers;
        _quietSteps = statistics.Evidence == 0 ? _quietSteps : 0;
        if ((_loss.HearsDetectors && readings != null && _loss.AddDetectors(readings, Filter.Moments, Filter.Spread))
            || _loss.Add(statistics) || _quietSteps > _coastLimitSteps || HasStrayed(Filter.Moments))
        {
            Abandon();
            return false;
        }

        if (State != TrackState.Tracking && (_evidence += statistics.Evidence) >= SensorModel.FixEvidence && _loss.IsCalm)
        {
            State = TrackState.Tracking;
        }

        return true;
    }

    /// <summary>Takes <see cref="Estimate"/> from the filter, after a caller has updated that itself.</summary>
    public void RefreshEstimate() => Filter.Report(Estimate);

    /// <summary>
    /// A cloud that leaves the area is likely on the target's mirror image; one that a search put there only adds to the slow
    /// CUSUM. A cloud a whole span outside, or as wide as that, follows nothing and would soon overflow.
    /// </summary>
    private bool HasStrayed(Estimate cloud)
    {
        long variance = cloud.VarX + cloud.VarY;
        long outside = -_area.Depth(cloud.X, cloud.Y);
        if (outside <= 0)
        {
            _wasInside = true;
        }
        else if (outside > Units.Span || outside * outside > 2 * variance)
        {
            if (_wasInside || outside > Units.Span)
            {
                return true;
            }

            _loss.SlowCusumQ8 += LossDetector.OutsideNisQ8;
        }

        return variance > (long)Units.Span * Units.Span;
    }

    private void Follow()
    {
        _wasInside = false;
        IsFollowing = true;
        HasEstimate = true;
        _evidence = 0;
        _quietSteps = 0;
        Filter.Report(Estimate);
    }
}
