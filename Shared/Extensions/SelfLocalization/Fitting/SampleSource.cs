using NanoMote.Numerics;

namespace NanoMote.SelfLocalization;

/// <summary>
/// The four proposals of Vemula 5.4.3. The points are evenly spread, on a spiral or a lattice, in place of random: a hundred
/// then do the work of a thousand.
/// </summary>
internal sealed class SampleSource(LocatorConfig config, Evidence evidence)
{
    /// <summary>The point that was last drawn, and the logarithm of the density there, up to a constant.</summary>
    public readonly PositionEstimate Point = new();
    public int LogDensityQ16;

    // The golden angle, and the two steps of the lattice of the plastic number, in 65,536ths.
    private const int SpiralStep = 25033;
    private const int AcrossStep = 49471;
    private const int UpStep = 37345;

    private const int TwoPiQ8 = 1608;
    private const int FarQ8 = 16 << 8;

    private readonly LocatorConfig _config = config;
    private readonly Evidence _evidence = evidence;
    private readonly PositionEstimate _gaussian = new();
    private SampleProposal _proposal;
    private bool _hedges;
    private long _reach;

    /// <summary>An anchor always draws around its fit, which its stated position has narrowed.</summary>
    public void Aim(PositionEstimate fitted, PositionEstimate trilateration)
    {
        _proposal = _config.PriorSigma != 0 ? SampleProposal.Iterated : _config.Proposal;
        _gaussian.CopyFrom(fitted);
        if (_proposal == SampleProposal.Trilateration)
        {
            long sigma = Fixed.Hypot(trilateration.X - fitted.X, trilateration.Y - fitted.Y, fitted.Spread());
            _gaussian.MoveTo(trilateration.X, trilateration.Y);
            _gaussian.SetFactor(sigma, 0, sigma);
        }

        // Importance weights need a proposal wider than the posterior. Inverse costs hardly narrow one.
        _gaussian.Widen(_config.Method == LocateMethod.CostBased ? 256 : 384);

        // Links that leave the position this uncertain often fit other parts of the area too.
        _hedges = _config.Method == LocateMethod.Robust && _config.PriorSigma == 0 && _proposal == SampleProposal.Iterated
            && 2 * fitted.Spread() > _config.Margin;
        _reach = 1;
        for (int i = 0; i < _evidence.Count && _proposal == SampleProposal.Anchors; i++)
        {
            _reach = Fixed.Max(_reach, _evidence.Length(_evidence.Links[i]));
        }
    }

    public void Draw(int number)
    {
        if (_hedges)
        {
            DrawHedged(number);
        }
        else if (_proposal == SampleProposal.Uniform)
        {
            DrawInArea(number);
        }
        else if (_proposal == SampleProposal.Anchors)
        {
            Neighbour link = _evidence.Links[number % _evidence.Count];
            DrawInBox(number, link.X - _reach, link.Y - _reach, 2 * _reach, 2 * _reach);
            LogDensityQ16 = Fixed.LnQ16(SquaresOver(Point));
        }
        else
        {
            DrawOnSpiral(number, _config.Samples);
        }
    }

    private void DrawInBox(int number, long x, long y, long width, long height) => Point.MoveTo(
        x + (((((number * AcrossStep) + 0x8000) & 0xFFFF) * width) >> 16),
        y + (((((number * UpStep) + 0x8000) & 0xFFFF) * height) >> 16));

    private void DrawInArea(int number)
    {
        int margin = _config.Margin;
        DrawInBox(number, -margin, -margin, _config.Width + (2 * margin), _config.Height + (2 * margin));
        LogDensityQ16 = 0;
    }

    /// <summary>A share u of a Gaussian lies beyond the radius sqrt(-2 ln u), where its density is u times the peak's.</summary>
    private void DrawOnSpiral(int number, int count)
    {
        LogDensityQ16 = Fixed.LnQ16((2 * number) + 1) - Fixed.LnQ16(2 * count);
        long radiusQ12 = Fixed.Sqrt(-512L * LogDensityQ16);
        long xQ12 = (radiusQ12 * Trig.CosQ15(number * SpiralStep)) >> 15;
        long yQ12 = (radiusQ12 * Trig.SinQ15(number * SpiralStep)) >> 15;
        PositionEstimate shape = _gaussian;
        Point.MoveTo(shape.X + ((shape.A * xQ12) >> 12), shape.Y + (((shape.B * xQ12) + (shape.C * yQ12)) >> 12));
    }

    /// <summary>Draws from the Gaussian and the area in turn. The density is the sum of the two, the area's being 1.</summary>
    private void DrawHedged(int number)
    {
        if ((number & 1) == 0)
        {
            DrawOnSpiral(number >> 1, (_config.Samples + 1) >> 1);
        }
        else
        {
            DrawInArea(number >> 1);
        }

        PositionEstimate shape = _gaussian;
        long margin = _config.Margin;
        long xQ8 = Fixed.Clamp(((long)(Point.X - shape.X) << 8) / shape.A, -FarQ8, FarQ8);
        long yQ8 = Fixed.Clamp((((long)(Point.Y - shape.Y) << 8) - (shape.B * xQ8)) / shape.C, -FarQ8, FarQ8);
        long areaQ16 = ((_config.Width + (2 * margin)) * (_config.Height + (2 * margin))) << 16;
        long peakQ16 = Fixed.Min(areaQ16 / ((((long)shape.A * shape.C) * TwoPiQ8) >> 8), int.MaxValue);
        bool isInside = Fixed.Abs(Evidence.Beyond(Point.X, _config.Width)) <= margin
            && Fixed.Abs(Evidence.Beyond(Point.Y, _config.Height)) <= margin;
        LogDensityQ16 = Fixed.LnQ16(Fixed.Exp(peakQ16, (int)(-((xQ8 * xQ8) + (yQ8 * yQ8)) >> 1)) + (isInside ? 1 << 16 : 0));
    }

    private int SquaresOver(PositionEstimate point)
    {
        int count = 0;
        for (int i = 0; i < _evidence.Count; i++)
        {
            Neighbour link = _evidence.Links[i];
            count += Fixed.Abs(point.X - link.X) <= _reach && Fixed.Abs(point.Y - link.Y) <= _reach ? 1 : 0;
        }

        return count;
    }
}
