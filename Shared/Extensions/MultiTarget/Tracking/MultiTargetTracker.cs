using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.MultiTarget;

/// <summary>
/// Tracks a changing number of targets of unknown power (Lim 8). In each step, n targets give n + 2 hypotheses: all stay, one of
/// them has gone, or one more has come. Lim weighs these with particles and keeps the heaviest. Here each is fitted, and its
/// log-likelihood ratio is added to the score of the track in question, so that weak evidence can build up over several steps.
/// The constants below have no recorded derivation; docs/several-targets.md has the results that they give.
/// </summary>
internal sealed class MultiTargetTracker
{
    // Track scores, in nats: the penalty for a birth, a new track's highest score, the threshold of confirmation, and the cap.
    public const int BirthQ16 = 4 << 16;
    public const int MaxNewQ16 = 5 << 16;
    public const int ConfirmedQ16 = 9 << 16;
    public const int MaxScoreQ16 = 14 << 16;

    /// <summary>Taken off a track's score in each step, so that one which explains nothing does not linger.</summary>
    public const int DecayQ16 = 1 << 16;

    /// <summary>A power about 9 dB below another's is faint.</summary>
    public const int FaintQ20 = 2 << 20;

    public const int Near = Units.Span / 4;

    /// <summary>
    /// A track whose absence would lower the log-likelihood this much, before any fit, is not tested for deletion.
    /// </summary>
    public const int CertainQ16 = 40 << 16;

    /// <summary>The Newton steps of a fit to known targets, and of one with a free position.</summary>
    public const int FollowSteps = 3;
    public const int FreeSteps = 6;

    /// <summary>After so many steps in a row with many outliers, the track that explains least is deleted.</summary>
    public const int StuckSteps = 4;

    /// <summary>How far outside the area a track may be.</summary>
    public const int Margin = Units.Span / 8;

    /// <summary>Fill it before each <see cref="Step"/>, which empties it.</summary>
    public readonly PowerReadings Readings;

    /// <summary>The first <see cref="Count"/> are the tracks, tentative ones included.</summary>
    public readonly Source[] Sources;

    /// <summary>
    /// The first <see cref="Reported"/> are the last step's news: each track that has an id, or had one until now.
    /// </summary>
    public readonly TargetEstimate[] Estimates;

    public int Count;
    public int Reported;

    private const int MaxId = 255;

    private readonly MultiTargetConfig _config;
    private readonly Box _area;
    private readonly TargetFinder _finder;
    private readonly SourceFilter _filter;
    private readonly Hypothesis _stay;
    private readonly long[] _logRatiosQ16;
    private readonly int _coastLimitSteps;
    private Hypothesis _trial;
    private Hypothesis _other;
    private int _lastId;
    private int _quietSteps;
    private int _outlierSteps;
    private bool _needsRefit;

    // The last track, if it is new and strong. Its fix may be from distant sensors, and is made again once near ones are awake.
    private Source? _roughBirth;

    /// <summary>With no reading at all, tracks coast for <paramref name="coastLimitSteps"/>.</summary>
    public MultiTargetTracker(PowerReadings readings, Box area, int coastLimitSteps)
    {
        int max = readings.Config.TargetLimit;
        Readings = readings;
        _config = readings.Config;
        _area = area;
        _coastLimitSteps = coastLimitSteps;
        _finder = new TargetFinder(readings, area);
        _filter = new SourceFilter(_config);
        _stay = new Hypothesis(max, readings.Sensor.Length);
        _trial = new Hypothesis(max, readings.Sensor.Length);
        _other = new Hypothesis(max, readings.Sensor.Length);
        _logRatiosQ16 = new long[max];
        Sources = new Source[max];
        Estimates = new TargetEstimate[max];
        for (int k = 0; k < max; k++)
        {
            Sources[k] = new Source();
            Estimates[k] = new TargetEstimate();
        }
    }

    public void Step()
    {
        Reported = 0;
        _quietSteps = Readings.Count == 0 ? _quietSteps + 1 : 0;
        for (int k = Count - 1; k >= 0; k--)
        {
            Source source = Sources[k];
            _filter.Predict(source);
            if (_quietSteps > _coastLimitSteps || _area.Depth(source.Mean[Source.X], source.Mean[Source.Y]) < -Margin
                || source.Factor[0] > Units.Span || source.Factor[Source.Size + 1] > Units.Span)
            {
                End(k);
            }
        }

        if (_quietSteps == 0)
        {
            Update();
        }

        for (int k = 0; k < Count; k++)
        {
            if (Sources[k].Id != 0)
            {
                Estimates[Reported++].Describe(Sources[k], _quietSteps == 0 ? TrackState.Tracking : TrackState.Lost);
            }
        }

        Readings.Count = 0;
    }

    private void Update()
    {
        if (Count != 0 && _roughBirth is { } rough && rough == Sources[Count - 1])
        {
            Gather(_stay, Count - 1);
            _finder.Reconsider(_stay, rough, rough.Mean[Source.X], rough.Mean[Source.Y], rough.Mean[Source.Power]);
        }

        Gather(_stay, -1);
        int steps = _needsRefit || _roughBirth != null ? FreeSteps : FollowSteps;
        int gone = TestDeaths(_finder.Fit.Run(_stay, steps), steps);
        Hypothesis chosen = gone >= 0 ? _other : _stay;
        _roughBirth = null;
        bool isBorn = gone < 0 && TestBirth();
        chosen = isBorn ? _trial : chosen;

        // One or two outliers are clutter. More say that the tracks are wrong, and so is what they would learn.
        bool fits = chosen.Outliers <= 2 + (Readings.Count / 16);
        _outlierSteps = fits ? 0 : _outlierSteps + 1;
        _filter.Adopt(chosen);
        if (_roughBirth != null)
        {
            // Sensors far off tell its direction better than its distance.
            _roughBirth.Mean[Source.X] = (int)Fixed.Clamp(_roughBirth.Mean[Source.X], _area.MinX, _area.MaxX);
            _roughBirth.Mean[Source.Y] = (int)Fixed.Clamp(_roughBirth.Mean[Source.Y], _area.MinY, _area.MaxY);
        }

        if (gone < 0 && !isBorn)
        {
            Review(fits && Readings.Count > Count * Source.Seen);
        }

        Count += isBorn ? 1 : 0;
        if (gone < 0 && _outlierSteps >= StuckSteps && Count != 0 && !isBorn)
        {
            gone = 0;
            for (int k = 1; k < Count; k++)
            {
                gone = _logRatiosQ16[k] < _logRatiosQ16[gone] ? k : gone;
            }

            _outlierSteps = 1;
        }

        if (gone >= 0)
        {
            End(gone);
        }

        if (_needsRefit)
        {
            EndFaded();
        }

        _needsRefit = !fits || HasLikelyDuplicate();
    }

    /// <summary>
    /// Updates each track's score, and confirms tracks if the readings could have told against them and did not.
    /// </summary>
    private void Review(bool isBorneOut)
    {
        for (int k = 0; k < Count; k++)
        {
            Source source = Sources[k];
            source.ScoreQ16 = Fixed.Min(source.ScoreQ16 + _logRatiosQ16[k], MaxScoreQ16);
            source.Id = source.Id == 0 && isBorneOut && source.ScoreQ16 >= ConfirmedQ16 ? NextId() : source.Id;
        }
    }

    /// <summary>A track that survived a refit only by losing power has lost its target.</summary>
    private void EndFaded()
    {
        for (int k = Count - 1; k >= 0; k--)
        {
            if (Sources[k].Id != 0 && Sources[k].StartPowerQ20 - Sources[k].Mean[Source.Power] > FaintQ20)
            {
                End(k);
            }
        }
    }

    /// <summary>Puts the tracks into a hypothesis, but for one. For a refit, they start afresh from where they are.</summary>
    private void Gather(Hypothesis fit, int without)
    {
        fit.Count = 0;
        for (int k = 0; k < Count; k++)
        {
            Source source = Sources[k];
            if (_needsRefit && !source.IsFree)
            {
                source.Free(source.Mean[Source.X], source.Mean[Source.Y], source.Mean[Source.Power], _config);
            }

            if (k != without)
            {
                fit.Add(source);
            }
        }
    }

    /// <summary>
    /// Finds each track's log-likelihood ratio. Gives the one whose score has run out, fitted in _other; or -1.
    /// </summary>
    private int TestDeaths(long unfittedQ16, int steps)
    {
        long stayQ16 = _stay.NegLogEvidenceQ16();
        long minQ16 = 0;
        int gone = -1;
        for (int k = 0; k < Count; k++)
        {
            Gather(_trial, k);
            _logRatiosQ16[k] = _finder.Fit.Evaluate(_trial, false) - unfittedQ16;
            if (_logRatiosQ16[k] < CertainQ16 || (_needsRefit && Sources[k].Id == 0))
            {
                _finder.Fit.Run(_trial, steps);
                _logRatiosQ16[k] = _trial.NegLogEvidenceQ16() - stayQ16 - DecayQ16;
            }

            if (Sources[k].ScoreQ16 + _logRatiosQ16[k] < minQ16)
            {
                minQ16 = Sources[k].ScoreQ16 + _logRatiosQ16[k];
                gone = k;
                Hypothesis best = _trial;
                _trial = _other;
                _other = best;
            }
        }

        return gone;
    }

    /// <summary>Looks for one more target, in _trial, if the cost is two standard deviations above what noise gives.</summary>
    private bool TestBirth()
    {
        int readings = Readings.Count;
        if (Count == Sources.Length || readings <= Source.Seen
            || _stay.CostQ16 < (readings << 15) + Fixed.Sqrt((long)readings << 33))
        {
            return false;
        }

        Source source = Sources[Count];
        _trial.CopyFrom(_stay);
        if (!_finder.TryAdd(_trial, source))
        {
            return false;
        }

        _finder.Fit.Run(_trial, FreeSteps);
        source.Id = 0;
        long gainQ16 = _stay.NegLogEvidenceQ16() - _trial.NegLogEvidenceQ16();
        source.ScoreQ16 = Fixed.Min(gainQ16 - BirthQ16, MaxNewQ16);
        _roughBirth = gainQ16 >= CertainQ16 ? source : null;
        return _roughBirth != null
            || (gainQ16 > BirthQ16 && _area.Depth(_trial.At(Count, Source.X), _trial.At(Count, Source.Y)) >= -Margin);
    }

    /// <summary>
    /// Whether a tentative track is near another, or faint beside it, and so may only be fitting that one's error.
    /// </summary>
    private bool HasLikelyDuplicate()
    {
        for (int k = 0; k < Count; k++)
        {
            int[] own = Sources[k].Mean;
            for (int i = 0; i < Count && Sources[k].Id == 0; i++)
            {
                int[] other = Sources[i].Mean;
                if (i != k && (other[Source.Power] - own[Source.Power] > FaintQ20
                    || Fixed.Hypot(other[Source.X] - own[Source.X], other[Source.Y] - own[Source.Y], 0) < Near))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private void End(int track)
    {
        Source source = Sources[track];
        if (source.Id != 0)
        {
            Estimates[Reported++].Describe(source, TrackState.Lost);
        }

        Count--;
        for (int k = track; k < Count; k++)
        {
            Sources[k] = Sources[k + 1];
        }

        Sources[Count] = source;
    }

    /// <summary>Ids count up, and after 255 start again with those that are not in use.</summary>
    private int NextId()
    {
        _lastId = (_lastId % MaxId) + 1;
        for (int k = 0; k < Count; k++)
        {
            if (Sources[k].Id == _lastId)
            {
                return NextId();
            }
        }

        return _lastId;
    }
}
