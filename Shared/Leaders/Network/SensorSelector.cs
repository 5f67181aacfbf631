using NanoMote.Coding;
using NanoMote.Estimation;

namespace NanoMote.Leaders;

/// <summary>Chooses the sensors nearest a point. It looks outwards along x, and stops where no sensor can be nearer.</summary>
internal sealed class SensorSelector
{
    /// <summary>The chosen sensors' indices, rising.</summary>
    public readonly int[] Chosen;

    public int Count;

    private const int IndexBits = 16;

    private readonly Neighbourhood _known;

    // Squared distances with the index in the low bits, nearest first.
    private readonly long[] _ranked;

    public SensorSelector(Neighbourhood known, int most)
    {
        _known = known;
        Chosen = new int[most];
        _ranked = new long[most];
    }

    /// <summary>Chooses anew. True if the choice has changed.</summary>
    public bool Choose(int x, int y)
    {
        int found = Neighbourhood.Find(_known.Sensors.X, x);
        int middle = found < 0 ? ~found : found;
        int count = Rank(x, y, middle - 1, -1, -1, 0);
        count = Rank(x, y, middle, _known.Sensors.Count, 1, count);

        // The old choice is sorted, so the new one is the same if all its members are found there.
        bool changed = count != Count;
        for (int i = 0; i < count && !changed; i++)
        {
            changed = PlaceOf((int)_ranked[i] & ((1 << IndexBits) - 1)) < 0;
        }

        if (changed)
        {
            SortChosen(count);
        }

        return changed;
    }

    /// <summary>A sensor's place among the chosen, or -1.</summary>
    public int PlaceOf(int sensor)
    {
        int[] chosen = Chosen;
        int place = Count - 1;
        while (place >= 0 && chosen[place] != sensor)
        {
            place--;
        }

        return place;
    }

    public void Fill(OrderMessage order, int steps)
    {
        order.Steps = steps;
        order.Count = Count;
        for (int i = 0; i < Count; i++)
        {
            order.Sensors[i] = _known.SensorAddress[Chosen[i]];
        }
    }

    private int Rank(int x, int y, int start, int end, int direction, int count)
    {
        SensorTable sensors = _known.Sensors;
        int[] xs = sensors.X;
        int[] ys = sensors.Y;
        long[] ranked = _ranked;
        int last = ranked.Length - 1;
        long worst = count > last ? ranked[last] >> IndexBits : long.MaxValue;
        for (int i = start; i != end; i += direction)
        {
            long dx = (xs[i] - x) >> 5;
            long dy = (ys[i] - y) >> 5;
            long square = dx * dx;
            if (square >= worst)
            {
                break;
            }

            if ((square += dy * dy) < worst)
            {
                long entry = (square << IndexBits) + i;
                int place = count > last ? last : count++;
                for (; place > 0 && ranked[place - 1] > entry; place--)
                {
                    ranked[place] = ranked[place - 1];
                }

                ranked[place] = entry;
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
            int sensor = (int)_ranked[i] & ((1 << IndexBits) - 1);
            int place = i;
            for (; place > 0 && chosen[place - 1] > sensor; place--)
            {
                chosen[place] = chosen[place - 1];
            }

            chosen[place] = sensor;
        }

        Count = count;
    }
}
