using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.MultiTarget;

/// <summary>Finds targets in one set of readings: a closed form to start from, then maximum likelihood (Lim 5 to 7).</summary>
internal sealed class TargetFinder
{
    public const int MaxSteps = 10;

    public readonly ClosedFix Closed;
    public readonly JointFit Fit;

    private readonly MultiTargetConfig _config;
    private readonly Box _area;

    public TargetFinder(PowerReadings readings, Box area)
    {
        _config = readings.Config;
        _area = area;
        Closed = new ClosedFix(readings);
        Fit = new JointFit(readings, _config.TargetLimit);
    }

    /// <summary>Fixes so many targets at once (Lim 7.6): each in what the earlier ones leave, then all together.</summary>
    public bool TryLocate(Hypothesis fit, Source[] sources, int count)
    {
        fit.Count = 0;
        for (int k = 0; k < count; k++)
        {
            Fit.Evaluate(fit, false);
            if (!TryAdd(fit, sources[k]))
            {
                return false;
            }
        }

        Fit.Run(fit, MaxSteps);
        if (count > 1 && fit.Outliers != 0)
        {
            // The first guesses were made as if the last target were not there, so its own gets a second chance.
            int last = --fit.Count;
            Reconsider(fit, sources[last], fit.At(last, Source.X), fit.At(last, Source.Y), fit.At(last, Source.Power));
            Fit.Run(fit, MaxSteps);
        }

        return true;
    }

    /// <summary>
    /// Adds to an evaluated hypothesis a first guess at the target that it leaves unexplained. False if
    /// fewer than two readings stand out.
    /// </summary>
    public bool TryAdd(Hypothesis fit, Source source)
    {
        ClosedFix closed = Closed;
        if (closed.Cancel(fit) < 2)
        {
            return false;
        }

        // Noise can throw a closed form far off, so it must beat the sensors' centre.
        closed.Centre();
        int x = closed.X;
        int y = closed.Y;
        int powerQ20 = closed.PowerQ20();
        if (closed.TryRatios() || closed.TryLeastSquares())
        {
            long centreQ16 = CostOf(fit, source, x, y, powerQ20);
            closed.X = (int)Fixed.Clamp(closed.X, _area.MinX, _area.MaxX);
            closed.Y = (int)Fixed.Clamp(closed.Y, _area.MinY, _area.MaxY);
            int ownQ20 = closed.PowerQ20();
            if (CostOf(fit, source, closed.X, closed.Y, ownQ20) < centreQ16)
            {
                x = closed.X;
                y = closed.Y;
                powerQ20 = ownQ20;
            }
        }

        source.Free(x, y, powerQ20, _config);
        fit.Add(source);
        return true;
    }

    /// <summary>
    /// Adds a free target to some others: as given, or as a first guess in what they leave if that fits better.
    /// </summary>
    public void Reconsider(Hypothesis others, Source source, int x, int y, int powerQ20)
    {
        long costQ16 = CostOf(others, source, x, y, powerQ20);
        Fit.Evaluate(others, false);
        int count = others.Count;
        if (!TryAdd(others, source) || Fit.Evaluate(others, false) >= costQ16)
        {
            others.Count = count;
            source.Free(x, y, powerQ20, _config);
            others.Add(source);
        }
    }

    private long CostOf(Hypothesis fit, Source source, int x, int y, int powerQ20)
    {
        source.Free(x, y, powerQ20, _config);
        fit.Add(source);
        long costQ16 = Fit.Evaluate(fit, false);
        fit.Count--;
        return costQ16;
    }
}
