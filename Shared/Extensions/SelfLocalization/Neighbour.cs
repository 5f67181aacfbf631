namespace NanoMote.SelfLocalization;

/// <summary>
/// The mote at the other end of a link: where it says it is, less what it learnt from this one, and the link itself.
/// </summary>
internal sealed class Neighbour : PositionEstimate
{
    public const int NoValue = int.MinValue;

    public int Address;

    /// <summary>The values that this mote has measured, and the mean that the neighbour has.</summary>
    public int Sum;
    public int Count;
    public int Theirs;

    /// <summary>The link's measure, less the neighbour's gain.</summary>
    public int Measure;

    /// <summary><see cref="Numerics.Gaussian2D.Spread"/>, kept for the hot loops.</summary>
    public int Blur;

    // The link as last linearised: the direction from the neighbour, the standard deviation as a measure and as a length,
    // and the residual in standard deviations.
    public int DirectionXQ14;
    public int DirectionYQ14;
    public int Sigma;
    public int SigmaLength;
    public int ResidualQ8;

    /// <summary>The mean of the two directions. They share a path, so together they count as one measurement.</summary>
    public int Value() => Count == 0 ? Theirs : Theirs == NoValue ? Sum / Count : ((Sum / Count) + Theirs) >> 1;
}
