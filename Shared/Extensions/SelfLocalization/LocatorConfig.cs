using NanoMote.Motes;

namespace NanoMote.SelfLocalization;

/// <summary>How a mote finds its position. The first four are those of Vemula 5.3 and 5.4.</summary>
internal enum LocateMethod
{
    LeastSquares,
    Bayesian,
    Importance,
    CostBased,

    /// <summary>
    /// Importance sampling that also learns the mote's gain, discounts outliers and allows for more noise than stated.
    /// </summary>
    Robust,
}

/// <summary>Where samples are drawn (Vemula 5.4.3).</summary>
internal enum SampleProposal
{
    Uniform,
    Anchors,
    Trilateration,
    Iterated,
}

internal enum SampleCost
{
    L1,
    L2,
    Fair,
}

/// <summary>The shape that cost-based sampling takes a neighbour to be in.</summary>
internal enum RegionShape
{
    Square,
    Circle,
    Ellipse,
}

/// <summary>
/// What a mote needs to turn links into a position. Lengths are in units that make the area at most <see cref="Span"/> across.
/// A link's <i>value</i> is a length, or dBm in 256ths. Its <i>measure</i> is the length, or the logarithm in Q16 of the length
/// that the strength implies: noise and gains add to the measure.
/// </summary>
internal sealed class LocatorConfig
{
    public const int Span = 1 << 20;

    /// <summary>No coordinate or standard deviation is larger.</summary>
    public const int Far = (1 << 22) - 1;

    /// <summary>No standard deviation is smaller.</summary>
    public const int Finest = 4;

    public const int MaxLinks = 255;
    public const int MaxSamples = 4096;

    public LocateMethod Method;
    public SampleProposal Proposal;
    public SampleCost Cost;
    public RegionShape Region;
    public int Samples;

    /// <summary>Whether links are taken in one by one, and those that disagree left out.</summary>
    public bool Selects;

    /// <summary>Whether motes that have located themselves count, or anchors alone.</summary>
    public bool Cooperates;

    /// <summary>The most links that are kept: the nearest.</summary>
    public int Links;

    public bool IsRss;

    /// <summary>A strength's measure is the first less its value times the second.</summary>
    public int MeasureAt0Dbm;
    public int SlopeQ8;

    /// <summary>Strength stops rising at about this distance.</summary>
    public int Near;

    /// <summary>The standard deviations of a measure and of a mote's gain, which is no larger and may be 0.</summary>
    public int Noise;
    public int GainNoise;

    /// <summary>The area starts at the origin. A mote is less likely outside it, on the scale of the margin.</summary>
    public int Width;
    public int Height;
    public int Margin;

    /// <summary>Where an anchor is said to be, and how well that is known on each axis; 0 for a mote that is no anchor.</summary>
    public int PriorX;
    public int PriorY;
    public int PriorSigma;

    /// <summary>These lie in the middle of their section, so a new one is visited in <see cref="LocatorFile"/>.</summary>
    public void Visit(ConfigVisitor io)
    {
        Method = (LocateMethod)io.Choice((int)Method, (int)LocateMethod.Robust);
        Proposal = (SampleProposal)io.Choice((int)Proposal, (int)SampleProposal.Iterated);
        Cost = (SampleCost)io.Choice((int)Cost, (int)SampleCost.Fair);
        Region = (RegionShape)io.Choice((int)Region, (int)RegionShape.Ellipse);
        Samples = io.Int(Samples, 1, MaxSamples);
        Selects = io.Flag(Selects);
        Cooperates = io.Flag(Cooperates);
        Links = io.Int(Links, 1, MaxLinks);
        IsRss = io.Flag(IsRss);
        MeasureAt0Dbm = io.Int(MeasureAt0Dbm, -(1 << 28), 1 << 28);
        SlopeQ8 = io.Int(SlopeQ8, 0, 1 << 16);
        Near = io.Int(Near, 0, Span);
        Noise = io.Int(Noise, Finest, Far);
        GainNoise = io.Int(GainNoise, 0, Noise);
        Width = io.Int(Width, 0, Span);
        Height = io.Int(Height, 0, Span);
        Margin = io.Int(Margin, Finest, Span);
        PriorX = io.Int(PriorX, -Far, Far);
        PriorY = io.Int(PriorY, -Far, Far);
        PriorSigma = io.Int(PriorSigma, 0, Span);
        io.Require(PriorSigma is 0 or >= Finest);
    }
}
