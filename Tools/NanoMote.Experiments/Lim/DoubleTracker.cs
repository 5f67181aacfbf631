using MathNet.Numerics.LinearAlgebra;
using NanoMote.Deployments;
using NanoMote.Simulation;
using NanoMote.Targets;
using Matrix = MathNet.Numerics.LinearAlgebra.Double.Matrix;

namespace NanoMote.Experiments;

/// <summary><see cref="SeveralTracker"/> in floating point, for a field whose sensors all report in every step.</summary>
internal sealed class DoubleTracker
{
    private const double One = 1 << 16;
    private const double Faint = SeveralTracker.FaintQ20 / One / 16;

    private readonly LimBench _bench;
    private readonly Matrix<double> _move = Matrix.Build.DenseIdentity(Source.Size);
    private readonly Matrix<double> _noise;
    private readonly List<Track> _tracks = [];
    private int _lastId;
    private int _misfitSteps;
    private bool _isInDoubt;
    private Track? _hasty;

    public DoubleTracker(LimBench bench)
    {
        _bench = bench;
        (double speedMps, double keep) = SeveralPlan.Motion(bench.Deployment);
        double kick = speedMps * bench.Deployment.StepS * Math.Sqrt(1 - (keep * keep));
        double drift = bench.Deployment.Several.PowerDriftDb * Math.Sqrt(bench.Deployment.StepS) * SeveralPlan.NatsPerDb;
        _move[0, 3] = _move[1, 4] = (1 + keep) / 2;
        _move[3, 3] = _move[4, 4] = keep;
        Matrix<double> kicks =
            Matrix.Build.DenseOfRowArrays([kick / 2, 0, 0], [0, kick / 2, 0], [0, 0, drift], [kick, 0, 0], [0, kick, 0]);
        _noise = kicks.TransposeAndMultiply(kicks) + (1e-12 * Matrix.Build.DenseIdentity(Source.Size));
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

    private void Update(DoubleFixes fixes, int readings)
    {
        if (_hasty is { } hasty && _tracks.Contains(hasty)
            && fixes.TryAdd(fixes.Evaluate([.. _tracks.SkipLast(1).Select(track => track.Belief)])) is { } again
            && again.Cost < fixes.Evaluate([.. _tracks.Select(track => track.Belief)]).Cost)
        {
            hasty.Belief = again.Sources[^1];
        }

        int steps = _isInDoubt || _hasty != null ? SeveralTracker.FreeSteps : SeveralTracker.FollowSteps;
        DoubleFit unfitted = fixes.Evaluate([.. _tracks.Select(track => track.Belief)]);
        DoubleFit chosen = fixes.Run(unfitted, steps);
        (Track Track, DoubleFit Without, double Need)[] tests = [.. _tracks.Select(track =>
        {
            DoubleFit without = fixes.Evaluate([.. _tracks.Except([track]).Select(other => other.Belief)]);
            bool isObvious = without.Cost - unfitted.Cost >= SeveralTracker.ObviousQ16 / One && !(_isInDoubt && track.Id == 0);
            without = isObvious ? without : fixes.Run(without, steps);
            return (track, without, isObvious
                ? without.Cost - unfitted.Cost
                : without.Surprise - chosen.Surprise - (SeveralTracker.RentQ16 / One));
        })];
        int count = _tracks.Count;
        _hasty = null;
        if (tests.Any(test => test.Track.Support + test.Need < 0))
        {
            (Track gone, chosen, _) = tests.MinBy(test => test.Track.Support + test.Need);
            _tracks.Remove(gone);
        }
        else if (count < _bench.Deployment.Several.Most && chosen.Cost >= (readings / 2.0) + Math.Sqrt(2 * readings)
            && fixes.TryAdd(chosen) is { } guess && fixes.Run(guess, SeveralTracker.FreeSteps) is var born
            && chosen.Surprise - born.Surprise - (SeveralTracker.BirthQ16 / One) is > 0 and var support
                && (IsInside(born.State(count)) || chosen.Surprise - born.Surprise >= SeveralTracker.ObviousQ16 / One))
        {
            _tracks.Add(new(born.Sources[count]) { Support = Math.Min(support, SeveralTracker.NewbornQ16 / One) });
            _hasty = chosen.Surprise - born.Surprise >= SeveralTracker.ObviousQ16 / One ? _tracks[^1] : null;
            chosen = born;
        }

        bool fits = chosen.Misfits <= 2 + (readings / 16);
        _misfitSteps = fits ? 0 : _misfitSteps + 1;
        Adopt(chosen);
        if (_hasty?.Belief.Mean is { } mean)
        {
            Area area = _bench.Deployment.Area;
            (mean[0], mean[1]) = (Math.Clamp(mean[0], area.MinX, area.MaxX), Math.Clamp(mean[1], area.MinY, area.MaxY));
        }

        if (count != 0 && _tracks.Count == count)
        {
            foreach ((Track track, _, double need) in tests)
            {
                track.Support = Math.Min(track.Support + need, SeveralTracker.SureQ16 / One);
                track.Id = track.Id == 0 && fits && track.Support >= SeveralTracker.ConfirmedQ16 / One ? ++_lastId : track.Id;
            }

            if (_misfitSteps >= SeveralTracker.StuckSteps)
            {
                _tracks.Remove(tests.MinBy(test => test.Need).Track);
                _misfitSteps = 1;
            }
        }

        _tracks.RemoveAll(track => _isInDoubt && track.Id != 0 && track.Belief.StartPower - track.Belief.Mean[2] > Faint);
        _isInDoubt = !fits || _tracks.Any(track => track.Id == 0 && _tracks.Except([track])
            .Select(other => other.Belief.Mean - track.Belief.Mean)
            .Any(gap => gap[2] > Faint
                || double.Hypot(gap[0], gap[1]) < SeveralTracker.Near * _bench.Scale.UnitM));
    }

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
        _bench.Area.Depth(_bench.Scale.X(state[0]), _bench.Scale.Y(state[1])) >= -SeveralTracker.Margin;

    private sealed class Track(DoubleSource belief)
    {
        public DoubleSource Belief { get; set; } = belief;

        public double Support { get; set; }

        public int Id { get; set; }
    }
}
