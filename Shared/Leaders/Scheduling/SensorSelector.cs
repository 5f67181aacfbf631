using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>Chooses the sensors nearest a point. It looks outwards along x, and stops where no sensor can be nearer.</summary>
internal sealed class SensorSelector
{
    /// <summary>The chosen sensors' indices, rising.</summary>
    public readonly int[] Chosen;

    public int Count;

    /// <summary>The index of the one leader whose sensors may be chosen, or -1 for any.</summary>
    public int OnlyLeader = -1;

    /// <summary>Leaders whose sensors are passed over.</summary>
    public LeaderSet? Absent;

    private const int IndexBits = 16;
    private const int IndexMask = (1 << IndexBits) - 1;

    // Distances are ranked in cells of 32 units, so that a squared distance and an index fit one long.
    private const int CellShift = 5;

    private readonly Neighbourhood _known;

    // Squared distances with the index in the low bits, nearest first.
    private readonly long[] _ranked;
    private LeaderSet? _passedOver;

    public SensorSelector(Neighbourhood known, int max)
    {
        _known = known;
        Chosen = new int[max];
        _ranked = new long[max];
    }

    /// <summary>The nearest sensor of the last choice, which had some.</summary>
    public int Nearest => unchecked((int)_ranked[0]) & IndexMask;

    /// <summary>The distance of the furthest sensor of the last choice.</summary>
    public long Radius() => Count == 0 ? 0 : (Fixed.Sqrt(_ranked[Count - 1] >> IndexBits) + 3L) << CellShift;

    /// <summary>
    /// The index of the leader of the nearest sensor, among those in radio range that are not in <paramref name="passedOver"/>;
    /// or -1. The choice stays, but <see cref="Nearest"/> and <see cref="Radius"/> are overwritten.
    /// </summary>
    public int NearestLeader(int x, int y, LeaderSet passedOver)
    {
        _passedOver = passedOver;
        int count = Rank(x, y, 1);
        _passedOver = null;
        return count == 0 ? -1 : _known.SensorLeader[Nearest];
    }

    /// <summary>Chooses anew. True if the choice has changed.</summary>
    public bool Choose(int x, int y)
    {
        int count = Rank(x, y, _ranked.Length);

        // The old choice is sorted, so the new one is the same if all its members are found there.
        bool changed = count != Count;
        for (int i = 0; i < count && !changed; i++)
        {
            changed = Search.IndexOf(Chosen, Count, unchecked((int)_ranked[i]) & IndexMask) < 0;
        }

        if (changed)
        {
            SortChosen(count);
        }

        return changed;
    }

    /// <summary>A sensor's slot, which is its index among the chosen; or -1.</summary>
    public int PlaceOf(int sensor) => Search.IndexOf(Chosen, Count, sensor);

    public void Fill(ScheduleMessage schedule, int steps)
    {
        schedule.Steps = steps;
        schedule.Count = Count;
        for (int i = 0; i < Count; i++)
        {
            schedule.Sensors[i] = _known.SensorAddress[Chosen[i]];
        }
    }

    private int Rank(int x, int y, int max)
    {
        int found = Neighbourhood.Find(_known.Sensors.X, x);
        int middle = found < 0 ? ~found : found;
        return Scan(x, y, max - 1, middle, _known.Sensors.Count, 1, Scan(x, y, max - 1, middle - 1, -1, -1, 0));
    }

    private bool Allows(int sensor)
    {
        Neighbourhood known = _known;
        int leader = known.SensorLeader[sensor];
        int address = known.LeaderAddress[leader];
        return (OnlyLeader < 0 || leader == OnlyLeader)
            && (Absent == null || !Absent.Contains(address))
            && (_passedOver == null
                || (!_passedOver.Contains(address)
                    && known.Reaches(leader, known.LeaderX[known.Self], known.LeaderY[known.Self])));
    }

    private int Scan(int x, int y, int last, int start, int end, int direction, int count)
    {
        SensorTable sensors = _known.Sensors;
        int[] xs = sensors.X;
        int[] ys = sensors.Y;
        long[] ranked = _ranked;
        bool allowsAll = OnlyLeader < 0 && _passedOver == null && (Absent == null || Absent.Count == 0);
        long worst = count > last ? ranked[last] >> IndexBits : long.MaxValue;
        for (int i = start; i != end; i += direction)
        {
            long dx = (xs[i] - x) >> CellShift;
            long dy = (ys[i] - y) >> CellShift;
            long square = dx * dx;
            if (square >= worst)
            {
                break;
            }

            if ((square += dy * dy) < worst && (allowsAll || Allows(i)))
            {
                long entry = (square << IndexBits) + i;
                int index = count > last ? last : count++;
                for (; index > 0 && ranked[index - 1] > entry; index--)
                {
                    ranked[index] = ranked[index - 1];
                }

                ranked[index] = entry;
                worst = count > last ? ranked[last] >> IndexBits : worst;
            }
        }

        return count;
    }

    private void SortChosen(int count)
    {
        int[] chosen = Chosen;
        for (int i = 0; i < count; i++)
        {
            int sensor = unchecked((int)_ranked[i]) & IndexMask;
            int index = i;
            for (; index > 0 && chosen[index - 1] > sensor; index--)
            {
                chosen[index] = chosen[index - 1];
            }

            chosen[index] = sensor;
        }

        Count = count;
    }
}
