using NanoMote.Numerics;

namespace NanoMote.SelfLocalization;

/// <summary>
/// The shape that the neighbours in use make: their centre, their long axis, and the point that their lengths give.
/// </summary>
internal sealed class AnchorGeometry
{
    /// <summary>The linear trilateration of Vemula 5.20, or the centre if the neighbours are in a line.</summary>
    public readonly PositionEstimate Trilateration = new();

    /// <summary>Whether the neighbours stand off their long axis by less than a twentieth of their spread along it.</summary>
    public bool IsThin;

    /// <summary>The same for a third.</summary>
    public bool IsLong;

    // Third powers of lengths are summed in units this many bits coarser.
    private const int Coarse = 6;

    private readonly long[] _scatter = new long[4];
    private readonly int[] _factor = new int[4];
    private long _centreX;
    private long _centreY;
    private long _axisXQ15;
    private long _axisYQ15;

    /// <summary>
    /// With b a neighbour's offset from the centre and d its length, solves (sum b b') p = sum b (b'b - d^2) / 2.
    /// </summary>
    public void Survey(Evidence evidence)
    {
        _centreX = _centreY = 0;
        for (int i = 0; i < evidence.Count; i++)
        {
            _centreX += evidence.Links[i].X;
            _centreY += evidence.Links[i].Y;
        }

        _centreX /= evidence.Count;
        _centreY /= evidence.Count;
        long xx = 0, xy = 0, yy = 0, rightX = 0, rightY = 0;
        for (int i = 0; i < evidence.Count; i++)
        {
            Neighbour link = evidence.Links[i];
            long x = (link.X - _centreX) >> Coarse;
            long y = (link.Y - _centreY) >> Coarse;
            long length = evidence.Length(link) >> Coarse;
            long half = ((x * x) + (y * y) - (length * length)) >> 1;
            xx += x * x;
            xy += x * y;
            yy += y * y;
            rightX += x * half;
            rightY += y * half;
        }

        int angle = Trig.Atan2((2 * xy) >> 4, (xx - yy) >> 4) / 2;
        _axisXQ15 = Trig.CosQ15(angle);
        _axisYQ15 = Trig.SinQ15(angle);
        long gap = Fixed.Abs((((xx - yy) * Trig.CosQ15(2 * angle)) + (2 * xy * Trig.SinQ15(2 * angle))) >> 15);
        IsThin = 400 * (xx + yy - gap) <= xx + yy + gap;
        IsLong = 9 * (xx + yy - gap) <= xx + yy + gap;

        _scatter[0] = xx;
        _scatter[2] = xy;
        _scatter[3] = yy;
        Matrix.Cholesky(_scatter, _factor, 2);
        Trilateration.MoveTo(_centreX, _centreY);
        if (_factor[0] > 0 && _factor[3] > 0)
        {
            long first = rightX / _factor[0];
            long second = (rightY - (_factor[2] * first)) / _factor[3];
            long y = Fixed.Clamp(second / _factor[3], -LocatorConfig.Far, LocatorConfig.Far);
            long x = (first - (_factor[2] * y)) / _factor[0];
            Trilateration.MoveTo(_centreX + (x << Coarse), _centreY + (y << Coarse));
        }
    }

    /// <summary>Moves a position to the neighbours' mean, weighted by their inverse square lengths.</summary>
    public static void Centroid(Evidence evidence, PositionEstimate position)
    {
        long nearest = evidence.Length(evidence.Links[0]) + 1;
        long total = 0, x = 0, y = 0;
        for (int i = 0; i < evidence.Count; i++)
        {
            Neighbour link = evidence.Links[i];
            long ratioQ8 = Fixed.Min((nearest << 8) / (evidence.Length(link) + 1), 1 << 12);
            total += ratioQ8 * ratioQ8;
            x += ratioQ8 * ratioQ8 * link.X;
            y += ratioQ8 * ratioQ8 * link.Y;
        }

        position.MoveTo(x / total, y / total);
    }

    /// <summary>Moves a position to its image in the long axis.</summary>
    public void Mirror(PositionEstimate position)
    {
        long off = (((position.Y - _centreY) * _axisXQ15) - ((position.X - _centreX) * _axisYQ15)) >> 15;
        position.MoveTo(position.X + ((off * _axisYQ15) >> 14), position.Y - ((off * _axisXQ15) >> 14));
    }
}
