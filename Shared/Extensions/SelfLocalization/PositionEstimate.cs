using NanoMote.Numerics;

namespace NanoMote.SelfLocalization;

/// <summary>What a mote knows of where it is. The numbers are on the air.</summary>
internal enum PositionStatus
{
    /// <summary>Fewer than three of its links lead to motes with a position.</summary>
    TooFewLinks,

    /// <summary>Its links fit a mirror image as well, as they do when the anchors are in a line.</summary>
    Ambiguous,
    Located,
    Anchor,
}

/// <summary>What a mote knows of its position. The Gaussian means nothing below <see cref="PositionStatus.Located"/>.</summary>
internal class PositionEstimate : Gaussian2D
{
    public PositionStatus Status;

    /// <summary>What the mote adds to the measure of each of its links.</summary>
    public int Gain;

    /// <summary>
    /// An anchor's stated standard deviation. For another mote, that of the error which it shares with all around it.
    /// </summary>
    public int SharedSigma;

    protected override int MaxEntry => LocatorConfig.Far;

    public void CopyFrom(PositionEstimate other)
    {
        Status = other.Status;
        X = other.X;
        Y = other.Y;
        A = other.A;
        B = other.B;
        C = other.C;
        Gain = other.Gain;
        SharedSigma = other.SharedSigma;
    }

    public override void MoveTo(long x, long y)
    {
        X = (int)Fixed.Clamp(x, -LocatorConfig.Far, LocatorConfig.Far);
        Y = (int)Fixed.Clamp(y, -LocatorConfig.Far, LocatorConfig.Far);
    }

    public override void SetFactor(long a, long b, long c)
    {
        A = (int)Fixed.Clamp(a, LocatorConfig.Finest, LocatorConfig.Far);
        B = (int)Fixed.Clamp(b, -LocatorConfig.Far, LocatorConfig.Far);
        C = (int)Fixed.Clamp(c, LocatorConfig.Finest, LocatorConfig.Far);
    }
}
