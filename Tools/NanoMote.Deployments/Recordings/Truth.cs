namespace NanoMote.Deployments;

/// <summary>Where the target really was: straight lines between points that are sorted by time.</summary>
internal sealed class Truth(IReadOnlyList<TruthPoint> points)
{
    private readonly double[] _times = [.. points.Select(point => point.TimeS)];

    public IReadOnlyList<TruthPoint> Points => points;

    public double StartS => _times[0];

    public double EndS => _times[^1];

    public bool Covers(double timeS) => timeS >= StartS && timeS <= EndS;

    /// <summary>The position at a time; outside the recording, that of its nearer end.</summary>
    public (double X, double Y) At(double timeS)
    {
        int found = Array.BinarySearch(_times, timeS);
        int after = found >= 0 ? found : ~found;
        if (found >= 0 || after == 0 || after == _times.Length)
        {
            TruthPoint point = points[Math.Min(after, _times.Length - 1)];
            return (point.X, point.Y);
        }

        TruthPoint from = points[after - 1];
        TruthPoint to = points[after];
        double part = (timeS - from.TimeS) / (to.TimeS - from.TimeS);
        return (double.Lerp(from.X, to.X, part), double.Lerp(from.Y, to.Y, part));
    }

    /// <summary>The mean velocity over a span about a time, which is moved to lie within the recording.</summary>
    public (double X, double Y) VelocityAt(double timeS, double spanS)
    {
        double fromS = Math.Max(Math.Min(timeS - (spanS / 2), EndS - spanS), StartS);
        ((double fromX, double fromY), (double toX, double toY)) = (At(fromS), At(fromS + spanS));
        return ((toX - fromX) / spanS, (toY - fromY) / spanS);
    }
}
