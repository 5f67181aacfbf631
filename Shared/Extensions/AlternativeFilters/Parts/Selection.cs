using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>Replaces poor particles by exact copies of good ones, with all that a filter keeps for each.</summary>
internal sealed class Selection
{
    /// <summary>The effective sample size at the last <see cref="Normalise"/>.</summary>
    public int Effective;

    // A particle this far behind has no weight even when its cost has been halved a few times, and nothing can overflow.
    private const int MaxCost = 1 << 24;

    private readonly ParticleCloud _cloud;
    private int[][] _rows;
    private long _total;

    public Selection(ParticleCloud cloud)
    {
        _cloud = cloud;
        _rows = new[] { cloud.X, cloud.Y, cloud.U, cloud.V, cloud.Mode };
    }

    /// <summary>Has copies inherit a value of their parent's. Only start-up code may call this.</summary>
    public int[] Carry(int[] row)
    {
        int[][] rows = new int[_rows.Length + 1][];
        for (int k = 0; k < rows.Length; k++)
        {
            rows[k] = k < _rows.Length ? _rows[k] : row;
        }

        _rows = rows;
        return row;
    }

    /// <summary>
    /// Makes the best particle's cost 0, and divides the others' by 2 to the power of <paramref name="halvings"/>.
    /// </summary>
    public void Normalise(int halvings)
    {
        int[] costs = _cloud.NegLogWeight;
        int[] weights = ParticleCloud.Weights;
        int min = Least(costs);
        long total = 0, squares = 0;
        for (int i = 0; i < costs.Length; i++)
        {
            int cost = (costs[i] - min) >> halvings;
            costs[i] = cost < MaxCost ? cost : MaxCost;
            if (cost < ParticleCloud.CostLimit)
            {
                long weight = weights[cost >> ParticleCloud.CostShift];
                total += weight;
                squares += weight * weight;
            }
        }

        _cloud.MinNegLogWeight = 0;
        _total = total;
        Effective = (int)(total / (squares / total));
    }

    /// <summary>Systematic resampling by the costs that <see cref="Normalise"/> left.</summary>
    public void Resample(SeededRandom random)
    {
        int copies = SystematicResampler.Select(_cloud, _total, random.Below(_total));
        Copy(copies, copies);
    }

    /// <summary>
    /// Sorting selection (Vemula 6.4.2): the <paramref name="count"/> particles of least cost stay, with any that tie with
    /// the last of them, and take the others' places in turn.
    /// </summary>
    public void KeepBest(int count)
    {
        int[] costs = _cloud.NegLogWeight;
        int[] parents = _cloud.Scratch;
        int limit = CostAt(count - 1);
        int kept = 0, replaced = 0;
        for (int i = 0; i < costs.Length; i++)
        {
            if (costs[i] <= limit)
            {
                parents[kept++] = i;
            }
            else
            {
                costs[replaced++] = i;
            }
        }

        Copy(replaced, kept);
    }

    public static int Least(int[] values)
    {
        int min = int.MaxValue;
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] < min)
            {
                min = values[i];
            }
        }

        return min;
    }

    /// <summary>The cost that sorting would put at a place, by Hoare's selection in the cloud's scratch.</summary>
    public int CostAt(int place)
    {
        int[] values = _cloud.Scratch;
        System.Array.Copy(_cloud.NegLogWeight, values, values.Length);
        int low = 0, high = values.Length - 1;
        while (low < high)
        {
            int pivot = values[place];
            int up = low, down = high;
            while (up <= down)
            {
                while (values[up] < pivot)
                {
                    up++;
                }

                while (values[down] > pivot)
                {
                    down--;
                }

                if (up <= down)
                {
                    int value = values[up];
                    values[up++] = values[down];
                    values[down--] = value;
                }
            }

            low = down < place ? up : low;
            high = place < up ? down : high;
        }

        return values[place];
    }

    /// <summary>The places to fill are listed in the cloud's costs, and the parents in its scratch.</summary>
    private void Copy(int copies, int parentCount)
    {
        int[] places = _cloud.NegLogWeight;
        int[] parents = _cloud.Scratch;
        for (int i = parentCount; i < copies; i++)
        {
            parents[i] = parents[i - parentCount];
        }

        for (int k = 0; k < _rows.Length; k++)
        {
            int[] row = _rows[k];
            int i = copies;
            while (i != 0)
            {
                row[places[--i]] = row[parents[i]];
            }
        }

        _cloud.EqualiseWeights();
    }
}
