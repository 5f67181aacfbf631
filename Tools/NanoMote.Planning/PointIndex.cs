namespace NanoMote.Planning;

/// <summary>
/// Finds the items near a point by bucketing them on a grid, so that planning stays linear in the number of motes.
/// </summary>
internal sealed class PointIndex<T>
{
    private readonly Dictionary<(int, int), List<(T Item, double X, double Y, int Order)>> _cells = [];
    private readonly double _minX;
    private readonly double _minY;
    private readonly double _cellM;
    private readonly int _side;
    private readonly int _count;

    public PointIndex(IReadOnlyList<T> items, Func<T, (double X, double Y)> position)
    {
        (double X, double Y)[] points = [.. items.Select(position)];
        _count = points.Length;
        _minX = points.Min(point => point.X);
        _minY = points.Min(point => point.Y);
        _side = (int)Math.Ceiling(Math.Sqrt(_count / 2.0));
        _cellM = Math.Max(points.Max(point => Math.Max(point.X - _minX, point.Y - _minY)), 1e-3) / _side;
        for (int i = 0; i < _count; i++)
        {
            (int, int) cell = (Cell(points[i].X - _minX), Cell(points[i].Y - _minY));
            if (!_cells.TryGetValue(cell, out var bucket))
            {
                _cells[cell] = bucket = [];
            }

            bucket.Add((items[i], points[i].X, points[i].Y, i));
        }
    }

    /// <summary>The items within a radius, in the order in which they were given.</summary>
    public List<T> Within(double x, double y, double radiusM)
    {
        List<(T Item, double DistanceM, int Order)> found = Scan(x, y, radiusM);
        found.Sort((a, b) => a.Order - b.Order);
        return found.ConvertAll(entry => entry.Item);
    }

    /// <summary>The nearest items, nearest first; all of them if there are fewer than <paramref name="count"/>.</summary>
    public List<(T Item, double DistanceM)> Nearest(double x, double y, int count)
    {
        count = Math.Min(count, _count);
        for (double radiusM = _cellM * Math.Sqrt(count) / 2; ; radiusM *= 1.6)
        {
            List<(T Item, double DistanceM, int Order)> found = Scan(x, y, radiusM);
            if (found.Count >= count)
            {
                found.Sort((a, b) => a.DistanceM != b.DistanceM ? a.DistanceM.CompareTo(b.DistanceM) : a.Order - b.Order);
                return found.GetRange(0, count).ConvertAll(entry => (entry.Item, entry.DistanceM));
            }
        }
    }

    private List<(T Item, double DistanceM, int Order)> Scan(double x, double y, double radiusM)
    {
        List<(T, double, int)> found = [];
        for (int column = Cell(x - radiusM - _minX); column <= Cell(x + radiusM - _minX); column++)
        {
            for (int row = Cell(y - radiusM - _minY); row <= Cell(y + radiusM - _minY); row++)
            {
                if (!_cells.TryGetValue((column, row), out var bucket))
                {
                    continue;
                }

                foreach ((T item, double itemX, double itemY, int order) in bucket)
                {
                    double distanceM = Math.Sqrt(((itemX - x) * (itemX - x)) + ((itemY - y) * (itemY - y)));
                    if (distanceM <= radiusM)
                    {
                        found.Add((item, distanceM, order));
                    }
                }
            }
        }

        return found;
    }

    private int Cell(double offsetM) => (int)Math.Clamp(offsetM / _cellM, 0, _side);
}
