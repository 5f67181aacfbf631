using MathNet.Numerics.LinearAlgebra;
using NanoMote.Deployments;
using NanoMote.MultiTarget;
using NanoMote.Planning;
using Matrix = MathNet.Numerics.LinearAlgebra.Double.Matrix;

namespace NanoMote.Experiments;

/// <summary><see cref="MultiTargetTracker"/> in floating point, for a field whose sensors all report in every step.</summary>
internal sealed class DoubleTracker
{
    private const double One = 1 << 16;
    private const double Faint = MultiTargetTracker.FaintQ20 / One / 16;
    private const double Obvious = MultiTargetTracker.CertainQ16 / One;

    private readonly LimBench _bench;
    private readonly Matrix<double> _move = Matrix.Build.DenseIdentity(Source.Size);
    private readonly Matrix<double> _noise;
    private readonly List<Track> _tracks = [];
    private int _lastId;
    private int _outlierSteps;
    private bool _isInDoubt;
    private Track? _hasty;

    public DoubleTracker(LimBench bench)
    {
        _bench = bench;
        (double speedMps, double keep) = SeveralPlan.Motion(bench.Deployment);
        double noise = speedMps * bench.Deployment.StepS * Math.Sqrt(1 - (keep * keep));
        double drift = bench.Deployment.Several.PowerDriftDb * Math.Sqrt(bench.Deployment.StepS) * SeveralPlan.NatsPerDb;
        _move[0, 3] = _move[1, 4] = (1 + keep) / 2;
        _move[3, 3] = _move[4, 4] = keep;
        Matrix<double> noises =
            Matrix.Build.DenseOfRowArrays([noise / 2, 0, 0], [0, noise / 2, 0], [0, 0, drift], [noise, 0, 0], [0, noise, 0]);
        _noise = noises.TransposeAndMultiply(noises) + (1e-12 * Matrix.Build.DenseIdentity(Source.Size));
    }

    public IEnumerable<TrackPoint> Step(double timeS, double[] readingsDbm)
    {
        DoubleFixes fixes = new(_bench, readingsDbm);
        foreach (Track track in _tracks)
        {
            (Vector<double> mean, Matrix<double> factor) = (_move * track.Belief.Mean, _move * track.Belief.Factor);
            track.Belief = _isInDoubt || track == _hasty
                ? fixes.Free(mean[0], mean[1], mean[2])
                : new(mean, (factor.TransposeAndMultiply(factor) + _noise).Cholesky().Factor, false);
        }

        Track[] before = [.. _tracks.Where(track => track.Id != 0)];
        _tracks.RemoveAll(track => !IsInside(track.Belief.Mean));
        Update(fixes, readingsDbm.Length);
        return
        [
            .. _tracks.Where(track => track.Id != 0).Union(before).Select(track => new TrackPoint(
                timeS, track.Id, track.Belief.Mean[0], track.Belief.Mean[1], 0, 0, 0, 0, 0,
                _tracks.Contains(track) ? TrackPoint.Tracking : "lost")),
        ];
    }

    private static DoubleSource[] BeliefsOf(IEnumerable<Track> tracks) => [.. tracks.Select(track => track.Belief)];

    private void Update(DoubleFixes fixes, int readings)
    {
        ReconsiderHasty(fixes);
        int steps = _isInDoubt || _hasty != null ? MultiTargetTracker.FreeSteps : MultiTargetTracker.FollowSteps;
        DoubleFit unfitted = fixes.Evaluate(BeliefsOf(_tracks));
        DoubleFit chosen = fixes.Run(unfitted, steps);
        Test[] tests = [.. _tracks.Select(track => TestWithout(track, fixes, unfitted, chosen, steps))];
        _hasty = null;
        if (tests.Any(test => test.Track.Support + test.Need < 0))
        {
            Test weakest = tests.MinBy(test => test.Track.Support + test.Need)!;
            _tracks.Remove(weakest.Track);
            chosen = weakest.Without;
        }
        else
        {
            chosen = TryBirth(fixes, chosen, readings) ?? chosen;
        }

        bool fits = chosen.Outliers <= 2 + (readings / 16);
        _outlierSteps = fits ? 0 : _outlierSteps + 1;
        Adopt(chosen);
        if (_hasty?.Belief.Mean is { } mean)
        {
            Area area = _bench.Deployment.Area;
            (mean[0], mean[1]) = (Math.Clamp(mean[0], area.MinX, area.MaxX), Math.Clamp(mean[1], area.MinY, area.MaxY));
        }

        if (tests.Length != 0 && _tracks.Count == tests.Length)
        {
            Credit(tests, fits);
        }

        _tracks.RemoveAll(track => _isInDoubt && track.Id != 0 && track.Belief.StartPower - track.Belief.Mean[2] > Faint);
        _isInDoubt = !fits || _tracks.Any(track => track.Id == 0 && IsOvershadowed(track));
    }

    /// <summary>Fixes the last step's hasty newborn again, and keeps the better position.</summary>
    private void ReconsiderHasty(DoubleFixes fixes)
    {
        if (_hasty is { } hasty && _tracks.Contains(hasty)
            && fixes.TryAdd(fixes.Evaluate(BeliefsOf(_tracks.SkipLast(1)))) is { } again
            && again.Cost < fixes.Evaluate(BeliefsOf(_tracks)).Cost)
        {
            hasty.Belief = again.Sources[^1];
        }
    }

    private Test TestWithout(Track track, DoubleFixes fixes, DoubleFit unfitted, DoubleFit fitted, int steps)
    {
        DoubleFit without = fixes.Evaluate(BeliefsOf(_tracks.Except([track])));
        if (without.Cost - unfitted.Cost >= Obvious && !(_isInDoubt && track.Id == 0))
        {
            return new(track, without, without.Cost - unfitted.Cost);
        }

        without = fixes.Run(without, steps);
        return new(track, without, without.Nis - fitted.Nis - (MultiTargetTracker.DecayQ16 / One));
    }

    /// <summary>Adds a track if the readings call for one, and gives the fit that holds it.</summary>
    private DoubleFit? TryBirth(DoubleFixes fixes, DoubleFit known, int readings)
    {
        int count = _tracks.Count;
        if (count >= _bench.Deployment.Several.Most || known.Cost < (readings / 2.0) + Math.Sqrt(2 * readings)
            || fixes.TryAdd(known) is not { } guess)
        {
            return null;
        }

        DoubleFit born = fixes.Run(guess, MultiTargetTracker.FreeSteps);
        double gain = known.Nis - born.Nis;
        double support = gain - (MultiTargetTracker.BirthQ16 / One);
        if (support > 0 && (IsInside(born.State(count)) || gain >= Obvious))
        {
            _tracks.Add(new(born.Sources[count]) { Support = Math.Min(support, MultiTargetTracker.MaxNewQ16 / One) });
            _hasty = gain >= Obvious ? _tracks[^1] : null;
            return born;
        }

        return null;
    }

    /// <summary>In a step with no birth or death: confirms the tracks that are needed, or drops one if nothing fits.</summary>
    private void Credit(Test[] tests, bool fits)
    {
        foreach ((Track track, _, double need) in tests)
        {
            track.Support = Math.Min(track.Support + need, MultiTargetTracker.MaxScoreQ16 / One);
            track.Id = track.Id == 0 && fits && track.Support >= MultiTargetTracker.ConfirmedQ16 / One ? ++_lastId : track.Id;
        }

        if (_outlierSteps >= MultiTargetTracker.StuckSteps)
        {
            _tracks.Remove(tests.MinBy(test => test.Need)!.Track);
            _outlierSteps = 1;
        }
    }

    /// <summary>Whether another track is much stronger, or very near.</summary>
    private bool IsOvershadowed(Track track) => _tracks.Except([track]).Select(other => other.Belief.Mean - track.Belief.Mean)
        .Any(gap => gap[2] > Faint || double.Hypot(gap[0], gap[1]) < MultiTargetTracker.Near * _bench.Scale.UnitM);

    private void Adopt(DoubleFit fit)
    {
        for (int k = 0; k < _tracks.Count; k++)
        {
            Matrix<double> shrink = Matrix.Build.DenseIdentity(Source.Size);
            shrink.SetSubMatrix(0, 0,
                Matrix.Build.DenseOfArray(fit.Information).Inverse().SubMatrix(3 * k, 3, 3 * k, 3).Cholesky().Factor);
            _tracks[k].Belief = new(fit.State(k), fit.Sources[k].Factor * shrink, false, fit.Sources[k].StartPower);
        }
    }

    private bool IsInside(Vector<double> state) =>
        _bench.Area.Depth(_bench.Scale.X(state[0]), _bench.Scale.Y(state[1])) >= -MultiTargetTracker.Margin;

    /// <summary>The fit without a track, and how much worse that explains the readings.</summary>
    private sealed record Test(Track Track, DoubleFit Without, double Need);

    private sealed class Track(DoubleSource belief)
    {
        public DoubleSource Belief { get; set; } = belief;

        public double Support { get; set; }

        public int Id { get; set; }
    }
}
