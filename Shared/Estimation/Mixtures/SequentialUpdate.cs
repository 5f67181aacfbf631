using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>Where the particles of a hop are drawn from (Hlinka VI).</summary>
internal enum Proposal
{
    /// <summary>GM-0: the received mixture.</summary>
    Prior,

    /// <summary>GM-1: a Gaussian-sum filter's update of it by the leader's own readings.</summary>
    Local,

    /// <summary>GM-2: that, updated again by a reading of the next leader.</summary>
    LookAhead,
}

/// <summary>
/// One hop of a chain: brings a tracker's cloud up to date with one leader's readings. Informative ones, much narrower than the
/// cloud, are taken by the chosen <see cref="Proposal"/>. Weak ones cannot deplete it, and the filter takes them as usual.
/// </summary>
internal sealed class SequentialUpdate(Tracker tracker, Proposal proposal, int kernels)
{
    // A look-ahead reading steers the draws at twice its width. The importance weights correct for that by up to this much, which
    // is empirical; the full 1 / likelihood would give a stray particle all the weight.
    private const int MaxCorrectionQ8 = 2 * ParticleCloud.NatQ8;

    /// <summary>Where the target seems to be after <see cref="Begin"/>; only the position is kept up.</summary>
    public readonly Estimate Guess = new();

    /// <summary>How many of the informative readings that <see cref="Begin"/> took did not fit.</summary>
    public int Outliers;

    /// <summary>Whether the belief came as one Gaussian, if it came at all, and every reading was linear across it.</summary>
    public bool IsRound;

    /// <summary>
    /// Whether the mixture that <see cref="Begin"/> was given now holds the posterior, so that none need be fitted.
    /// </summary>
    public bool IsExact;

    private readonly Tracker _tracker = tracker;
    private readonly ParticleFilter _filter = tracker.Filter;
    private readonly GaussianSumFilter? _bank = proposal == Proposal.Prior ? null : new GaussianSumFilter(kernels);
    private readonly KalmanCorrection? _kalman = proposal == Proposal.Prior ? null : new KalmanCorrection();
    private readonly InnovationStatistics _statistics = new();
    private readonly Ring _ring = new();
    private readonly bool _looksAhead = proposal == Proposal.LookAhead;
    private bool _isInBank;

    /// <summary>Takes in the leader's own readings. False if that loses the track.</summary>
    /// <param name="readings">Reordered and used up.</param>
    /// <param name="source">The mixture that the cloud has just been drawn from, or null if the cloud has moved since.</param>
    public bool Begin(ReadingSet readings, GaussianMixture? source)
    {
        _isInBank = false;
        Outliers = 0;
        _filter.Align(readings);
        int all = readings.Count;
        int weak = readings.Count = PutInformativeLast(readings);
        IsRound = weak == all && (source == null || source.Count == 1);
        IsExact = IsRound && source != null && _kalman != null && TryKalman(_kalman, readings, source);
        if (IsExact)
        {
            Guess.CopyFrom(_filter.Moments);
            return _tracker.Review(_filter.Likelihood.Statistics, readings);
        }

        if (weak != 0 || (weak == all && source == null))
        {
            _filter.Update(readings);
            if (!_tracker.Review(_filter.Likelihood.Statistics, readings))
            {
                return false;
            }

            source = null;
            IsRound &= _filter.Likelihood.LinearCount + _filter.Likelihood.Statistics.Outliers == weak;
        }

        Guess.CopyFrom(_filter.Moments);
        if (weak == all)
        {
            return true;
        }

        _statistics.Clear();
        if (_bank == null)
        {
            Weigh(readings.Items, weak, all);
        }
        else
        {
            Condition(_bank, source, readings.Items, weak, all);
        }

        _statistics.SetLinear(0, 0, 0, 0, 0, 0);
        Outliers = _statistics.Outliers;
        return _tracker.Review(_statistics, null);
    }

    /// <summary>Leaves the filter with this hop's posterior, drawn most densely where <paramref name="next"/> points.</summary>
    /// <param name="next">At most one reading, which the next leader will take in.</param>
    public void Finish(ReadingSet next)
    {
        if (_bank == null || !_isInBank)
        {
            return;
        }

        _filter.Align(next);
        Measurement reading = next.Items[0];
        Innovation innovation = reading.Innovation;
        bool looksAhead = _looksAhead && next.Count != 0 && IsInformative(reading)
            && _bank.TryCondition(reading, innovation.Distance, 2 * innovation.Width);
        _bank.Draw(_filter.Cloud, _filter.Random);
        _filter.Motion.AdoptVelocities(_filter.Cloud);
        if (looksAhead)
        {
            CorrectForProposal(reading, 2 * innovation.Width);
        }

        _filter.Remeasure();
    }

    /// <summary>
    /// One Gaussian and readings that are linear across it need only one kernel, and no draws: their noise would add up over the
    /// hops. False, with nothing changed, if some reading is nonlinear.
    /// </summary>
    private bool TryKalman(KalmanCorrection kalman, ReadingSet readings, GaussianMixture source)
    {
        ParticleFilter filter = _filter;
        filter.Likelihood.Build(readings, filter.Moments.X, filter.Moments.Y, filter.Spread, false);
        if (filter.Likelihood.NonlinearCount != 0)
        {
            return false;
        }

        kalman.Prior.CopyFrom(source.Components[0]);
        kalman.Run(readings, filter.Likelihood, filter.Moments.X, filter.Moments.Y, filter.Spread);
        source.Components[0].CopyFrom(kalman.Posterior);
        source.Components[0].Triangulate();
        filter.Start(source, filter.LagQ8, filter.Random.Next());
        return true;
    }

    private int PutInformativeLast(ReadingSet readings)
    {
        Measurement[] items = readings.Items;
        int weak = readings.Count;
        for (int i = weak - 1; i >= 0; i--)
        {
            Measurement reading = items[i];
            if (IsInformative(reading))
            {
                items[i] = items[--weak];
                items[weak] = reading;
            }
        }

        return weak;
    }

    /// <summary>
    /// Whether a reading's ring is thin beside the cloud. If so, its innovation has that ring's radius and width.
    /// </summary>
    private bool IsInformative(Measurement reading)
    {
        Innovation innovation = reading.Innovation;
        SensorModel model = reading.Model;
        if (!model.IsSmooth)
        {
            return false;
        }

        long distance = model.DistanceOf(reading.Value, reading.Gain);
        innovation.Width = (Fixed.Quadrature(model.Compare(reading, distance), reading.Slack) << 12) / model.TrustQ12;
        return 2 * innovation.Width < _filter.Spread && 4 * innovation.Width < distance;
    }

    /// <summary>Plain importance weights, however few particles they leave.</summary>
    private void Weigh(Measurement[] items, int start, int end)
    {
        for (int i = start; i < end; i++)
        {
            Measurement reading = items[i];
            Innovation innovation = reading.Innovation;
            long dx = Guess.X - reading.X, dy = Guess.Y - reading.Y;
            long distance = Fixed.Hypot(dx, dy, reading.Height);
            reading.Model.Compare(reading, distance);
            innovation.GateResult = reading.Model.Gate(reading, dx, dy, distance, _filter.Spread);
            _statistics.Add(reading);
            if (innovation.GateResult == GateResult.Nonlinear)
            {
                reading.Model.Weigh(reading, _filter.Cloud, 1, _ring);
            }
        }

        _filter.Remeasure();
        Guess.CopyFrom(_filter.Moments);
    }

    private void Condition(GaussianSumFilter bank, GaussianMixture? source, Measurement[] items, int start, int end)
    {
        if (source == null)
        {
            _filter.Motion.ExposeVelocities(_filter.Cloud);
            bank.Expand(_filter.Cloud, _filter.Spread);
        }
        else
        {
            bank.Expand(source, _filter.Random);
        }

        for (int i = start; i < end; i++)
        {
            Measurement reading = items[i];
            Innovation innovation = reading.Innovation;
            innovation.GateResult =
                bank.TryCondition(reading, innovation.Distance, innovation.Width) ? GateResult.Nonlinear : GateResult.Outlier;
            _statistics.Add(reading);
        }

        _isInBank = true;
        bank.Locate(Guess);
    }

    /// <summary>Divides each weight by the ring's likelihood.</summary>
    private void CorrectForProposal(Measurement ring, long width)
    {
        ParticleCloud cloud = _filter.Cloud;
        int[] xs = cloud.X, ys = cloud.Y, negLogs = cloud.NegLogWeight;
        int x = ring.X, y = ring.Y;

        // Near the ring, d - distance = (d^2 - distance^2) / (2 distance).
        long level = (ring.Innovation.Distance * ring.Innovation.Distance) - ((long)ring.Height * ring.Height);
        long divisor = ((ring.Innovation.Distance * width) >> 3) + 1;
        int i = cloud.Count;
        while (i != 0)
        {
            long dx = xs[--i] - x;
            long dy = ys[i] - y;
            long zQ4 = ((dx * dx) + (dy * dy) - level) / divisor;
            negLogs[i] = zQ4 > 32 || zQ4 < -32 ? 0 : MaxCorrectionQ8 - (int)((zQ4 * zQ4) >> 1);
        }
    }
}
