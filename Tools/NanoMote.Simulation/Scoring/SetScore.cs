using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>How well the tracks with status <c>tracking</c> match a changing set of true targets.</summary>
/// <param name="Paired">The errors of the tracks that were paired with a target, and how often a target had none.</param>
/// <param name="OspaM">The OSPA distance of order 2 at each scored time (Schuhmacher, Vo and Vo).</param>
/// <param name="RightCounts">At how many of those times there were as many tracks as targets.</param>
/// <param name="BirthDelays">For each target, the scored times that passed before a track lay within the cutoff.</param>
/// <param name="DeathDelays">For each that left while it had a track, the scored times that the track outlived it.</param>
/// <param name="IdSwitches">How often a target's track had another id than the last time.</param>
/// <param name="FalseTracks">The ids that never lay within the cutoff of their target.</param>
internal sealed record SetScore(
    TrackScore Paired, IReadOnlyList<double> OspaM, int RightCounts, IReadOnlyList<int> BirthDelays,
    IReadOnlyList<int> DeathDelays, int IdSwitches, int FalseTracks)
{
    private const double SameTimeS = TrackScore.SameTimeS;

    /// <summary>For each target, the error at each time at which it was paired with a track.</summary>
    public IReadOnlyList<IReadOnlyList<(double TimeS, double ErrorM)>> Errors { get; init; } = [];

    /// <summary>Scores each time by each id's last row at or before it, unless that is more than a step old.</summary>
    public static SetScore Of(
        IReadOnlyList<TrackPoint> track, IReadOnlyList<Truth> targets, Deployment deployment, IEnumerable<double> timesS)
    {
        Tally tally = new(targets, deployment);
        Dictionary<int, TrackPoint> latest = [];
        int rows = 0;
        foreach (double timeS in timesS)
        {
            for (; rows < track.Count && track[rows].TimeS <= timeS + SameTimeS; rows++)
            {
                latest[track[rows].Target] = track[rows];
            }

            double oldestS = timeS - deployment.StepS - SameTimeS;
            tally.Add(timeS, [.. latest.Values.Where(row => row.Status == TrackPoint.Tracking && row.TimeS >= oldestS)]);
        }

        return tally.Score();
    }

    /// <summary>OSPA's assignment, by branch and bound: for each point, the index of its target's position or -1.</summary>
    private static int[] Pair(TrackPoint[] points, (double X, double Y)[] positions, double cutoffM)
    {
        int[] pairs = new int[points.Length];
        int[] best = [.. pairs];
        Extend(0, Math.Max(points.Length - positions.Length, 0), 0, double.PositiveInfinity);
        return best;

        double Extend(int i, int spare, double cost, double min)
        {
            if (i == points.Length || cost >= min)
            {
                best = cost < min ? [.. pairs] : best;
                return Math.Min(min, cost);
            }

            for (int k = spare == 0 ? 0 : -1; k < positions.Length; k++)
            {
                if (k < 0 || !pairs.AsSpan(0, i).Contains(k))
                {
                    // Beyond the cutoff, the nearer of two positions still wins.
                    double apart = k < 0 ? 0 : double.Hypot(points[i].X - positions[k].X, points[i].Y - positions[k].Y) / cutoffM;
                    pairs[i] = k;
                    min = Extend(i + 1, k < 0 ? spare - 1 : spare, cost + Math.Min(apart * apart, 1) + (apart * 1e-9), min);
                }
            }

            return min;
        }
    }

    /// <summary>Adds up the scored times, in order.</summary>
    private sealed class Tally(IReadOnlyList<Truth> targets, Deployment deployment)
    {
        private readonly double _cutoffM = deployment.Simulation.OspaCutoffM;
        private readonly Life[] _lives = [.. targets.Select(truth => new Life(truth))];
        private readonly HashSet<int> _seenIds = [];
        private readonly HashSet<int> _trueIds = [];
        private readonly List<double> _errorsM = [];
        private readonly List<double> _fromMiddleM = [];
        private readonly List<double> _ospaM = [];
        private int _rightCounts;
        private int _covered;
        private int _missed;

        public void Add(double timeS, TrackPoint[] points)
        {
            Life[] present = [.. _lives.Where(life => life.IsThere(timeS))];
            (double X, double Y)[] positions = [.. present.Select(life => life.Truth.At(timeS))];
            int[] pairs = Pair(points, positions, _cutoffM);
            double squares = Math.Abs(points.Length - present.Length) * _cutoffM * _cutoffM;
            for (int k = 0; k < present.Length; k++)
            {
                int? id = null;
                if (Array.IndexOf(pairs, k) is >= 0 and int i)
                {
                    double errorM = AddError(points[i], positions[k]);
                    present[k].Errors.Add((timeS, errorM));
                    squares += Math.Pow(Math.Min(errorM, _cutoffM), 2);
                    id = errorM < _cutoffM ? points[i].Target : null;
                }

                present[k].Note(id, _trueIds);
            }

            Array.ForEach(_lives, life => life.NoteAfterlife(timeS, points));
            _seenIds.UnionWith(points.Select(point => point.Target));
            _ospaM.Add(Math.Sqrt(squares / Math.Max(Math.Max(points.Length, present.Length), 1)));
            _rightCounts += points.Length == present.Length ? 1 : 0;
            _missed += Math.Max(present.Length - points.Length, 0);
            (double middleX, double middleY) = deployment.Area.At(0.5, 0.5);
            _fromMiddleM.AddRange(positions.Select(position => double.Hypot(position.X - middleX, position.Y - middleY)));
        }

        /// <summary>Targets that never had a track are scored as a single one is, from the middle of the area.</summary>
        public SetScore Score() => new(
            _errorsM.Count == 0
                ? new(_fromMiddleM, 0, 0)
                : new TrackScore(_errorsM, _errorsM.Count, _covered) { Missed = _missed },
            _ospaM, _rightCounts,
            [.. _lives.Select(life => life.BirthDelay).OfType<int>()], [.. _lives.Select(life => life.DeathDelay).OfType<int>()],
            _lives.Sum(life => life.Switches), _seenIds.Except(_trueIds).Count())
        {
            Errors = [.. _lives.Select(life => life.Errors)],
        };

        private double AddError(TrackPoint point, (double X, double Y) position)
        {
            (double dx, double dy) = (point.X - position.X, point.Y - position.Y);
            _covered += TrackScore.IsInEllipse(point, dx, dy) ? 1 : 0;
            _errorsM.Add(double.Hypot(dx, dy));
            return _errorsM[^1];
        }
    }

    /// <summary>What has become of one true target so far.</summary>
    private sealed class Life(Truth truth)
    {
        private int? _id;
        private bool _hasTrackEnded;

        public Truth Truth => truth;

        public List<(double TimeS, double ErrorM)> Errors { get; } = [];

        public int? BirthDelay { get; private set; }

        public int? DeathDelay { get; private set; }

        public int Switches { get; private set; }

        public bool IsThere(double timeS) => timeS >= truth.StartS - SameTimeS && timeS <= truth.EndS + SameTimeS;

        public void Note(int? id, HashSet<int> trueIds)
        {
            Switches += id != null && _id != null && id != _id ? 1 : 0;
            _id = id ?? _id;
            BirthDelay = (BirthDelay ?? 0) + (_id == null ? 1 : 0);
            if (id is { } known)
            {
                trueIds.Add(known);
            }
        }

        public void NoteAfterlife(double timeS, TrackPoint[] points)
        {
            if (timeS > truth.EndS + SameTimeS && _id != null && !_hasTrackEnded)
            {
                _hasTrackEnded = points.All(point => point.Target != _id);
                DeathDelay = (DeathDelay ?? 0) + (_hasTrackEnded ? 0 : 1);
            }
        }
    }
}
