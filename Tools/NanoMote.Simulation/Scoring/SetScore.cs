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
        double cutoffM = deployment.Simulation.OspaCutoffM;
        Life[] lives = [.. targets.Select(truth => new Life(truth))];
        Dictionary<int, TrackPoint> latest = [];
        HashSet<int> seenIds = [], trueIds = [];
        List<double> errors = [], blindErrors = [], ospa = [];
        (double X, double Y) middle = deployment.Area.At(0.5, 0.5);
        int rows = 0, right = 0, covered = 0, missed = 0;
        foreach (double timeS in timesS)
        {
            for (; rows < track.Count && track[rows].TimeS <= timeS + SameTimeS; rows++)
            {
                latest[track[rows].Target] = track[rows];
            }

            TrackPoint[] points =
                [.. latest.Values.Where(row =>
                    row.Status == TrackPoint.Tracking && row.TimeS >= timeS - deployment.StepS - SameTimeS)];
            Life[] present = [.. lives.Where(life => life.IsThere(timeS))];
            (double X, double Y)[] places = [.. present.Select(life => life.Truth.At(timeS))];
            int[] pairs = Pair(points, places, cutoffM);
            double squares = Math.Abs(points.Length - present.Length) * cutoffM * cutoffM;
            for (int k = 0; k < present.Length; k++)
            {
                int? id = null;
                if (Array.IndexOf(pairs, k) is >= 0 and int i)
                {
                    (double dx, double dy) = (points[i].X - places[k].X, points[i].Y - places[k].Y);
                    errors.Add(double.Hypot(dx, dy));
                    present[k].Errors.Add((timeS, errors[^1]));
                    squares += Math.Pow(Math.Min(errors[^1], cutoffM), 2);
                    covered += TrackScore.IsInEllipse(points[i], dx, dy) ? 1 : 0;
                    id = errors[^1] < cutoffM ? points[i].Target : null;
                }

                present[k].Note(id, trueIds);
            }

            Array.ForEach(lives, life => life.NoteAfterlife(timeS, points));
            seenIds.UnionWith(points.Select(point => point.Target));
            ospa.Add(Math.Sqrt(squares / Math.Max(Math.Max(points.Length, present.Length), 1)));
            right += points.Length == present.Length ? 1 : 0;
            blindErrors.AddRange(places.Select(place => double.Hypot(place.X - middle.X, place.Y - middle.Y)));
            missed += Math.Max(present.Length - points.Length, 0);
        }

        // Targets that never had a track are scored as a single one is, from the middle of the area.
        return new(
            errors.Count == 0 ? new(blindErrors, 0, 0) : new TrackScore(errors, errors.Count, covered) { Missed = missed },
            ospa, right,
            [.. lives.Select(life => life.BirthDelay).OfType<int>()], [.. lives.Select(life => life.DeathDelay).OfType<int>()],
            lives.Sum(life => life.Switches), seenIds.Except(trueIds).Count())
        {
            Errors = [.. lives.Select(life => life.Errors)],
        };
    }

    /// <summary>For each point, its place or -1, with as many pairs as can be and the least sum of capped squares.</summary>
    private static int[] Pair(TrackPoint[] points, (double X, double Y)[] places, double cutoffM)
    {
        int[] pairs = new int[points.Length];
        int[] best = [.. pairs];
        Extend(0, Math.Max(points.Length - places.Length, 0), 0, double.PositiveInfinity);
        return best;

        double Extend(int i, int spare, double cost, double least)
        {
            if (i == points.Length || cost >= least)
            {
                best = cost < least ? [.. pairs] : best;
                return Math.Min(least, cost);
            }

            for (int k = spare == 0 ? 0 : -1; k < places.Length; k++)
            {
                if (k < 0 || !pairs.AsSpan(0, i).Contains(k))
                {
                    // Beyond the cutoff, the nearer of two places still wins.
                    double apart = k < 0 ? 0 : double.Hypot(points[i].X - places[k].X, points[i].Y - places[k].Y) / cutoffM;
                    pairs[i] = k;
                    least = Extend(i + 1, k < 0 ? spare - 1 : spare, cost + Math.Min(apart * apart, 1) + (apart * 1e-9), least);
                }
            }

            return least;
        }
    }

    /// <summary>What has become of one true target so far.</summary>
    private sealed class Life(Truth truth)
    {
        private int? _id;
        private bool _isMourned;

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
            if (timeS > truth.EndS + SameTimeS && _id != null && !_isMourned)
            {
                _isMourned = points.All(point => point.Target != _id);
                DeathDelay = (DeathDelay ?? 0) + (_isMourned ? 0 : 1);
            }
        }
    }
}
