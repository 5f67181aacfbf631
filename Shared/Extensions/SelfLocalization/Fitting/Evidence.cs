using NanoMote.Numerics;

namespace NanoMote.SelfLocalization;

/// <summary>
/// The links to motes that have a position, and how well a position explains them. A neighbour's own uncertainty is integrated
/// out: it widens the link's noise along the line between the two. Costs are twice the negative log likelihood, in Q8.
/// </summary>
internal sealed class Evidence(LocatorConfig config)
{
    /// <summary>The first <see cref="Count"/> are in use; those from there to <see cref="Gathered"/> were left out.</summary>
    public readonly Neighbour[] Links = new Neighbour[config.Links];
    public int Count;
    public int Gathered;

    /// <summary>How many times their stated noise the links showed in the last fit.</summary>
    public long WiderQ8;

    private const int MaxSigma = 1 << 28;
    private const int MaxMeasure = 1 << 23;

    private readonly LocatorConfig _config = config;

    /// <summary>Takes the links that are of use, nearest first.</summary>
    public void Gather(LinkTable table)
    {
        PositionStatus min = _config.Cooperates ? PositionStatus.Located : PositionStatus.Anchor;
        Count = 0;
        for (int i = 0; i < table.Count; i++)
        {
            Neighbour link = table.Rows[i];
            if (link.Status < min)
            {
                continue;
            }

            long measure = _config.IsRss ? _config.MeasureAt0Dbm - (((long)link.Value() * _config.SlopeQ8) >> 8) : link.Value();
            link.Measure = (int)Fixed.Clamp(measure - link.Gain, -MaxMeasure, MaxMeasure);
            link.Blur = (int)link.Spread();
            int at = Count++;
            for (; at > 0 && Links[at - 1].Measure > link.Measure; at--)
            {
                Links[at] = Links[at - 1];
            }

            Links[at] = link;
        }

        Gathered = Count;
    }

    /// <summary>The length that a link's measure implies.</summary>
    public long Length(Neighbour link) => Fixed.Clamp(_config.IsRss ? Fixed.Exp(1, link.Measure) : link.Measure, 0, MaxMeasure);

    /// <summary>The measure less the one expected at a position.</summary>
    public long Residual(Neighbour link, long x, long y)
    {
        x -= link.X;
        y -= link.Y;
        if (!_config.IsRss)
        {
            return link.Measure - Fixed.Hypot(x, y, 0);
        }

        long blur = BlurAt(link, x, y);
        return link.Measure - (Fixed.LnQ16((x * x) + (y * y) + (blur * blur)) >> 1);
    }

    /// <summary>
    /// Linearises a link at a position, and gives its cost. A robust link that is far off has its noise widened to suit.
    /// </summary>
    public long Linearise(Neighbour link, PositionEstimate at, bool isRobust)
    {
        long x = at.X - link.X;
        long y = at.Y - link.Y;
        long blur = _config.IsRss ? BlurAt(link, x, y) : 0;
        long length = Fixed.Hypot(x, y, blur);
        link.DirectionXQ14 = (int)((x << 14) / length);
        link.DirectionYQ14 = (int)((y << 14) / length);

        // The neighbour's error across the line lengthens a range too, by about its square over the length.
        long bend = _config.IsRss ? (blur * 5) >> 3 : (long)link.Blur * link.Blur / (length + link.Blur);
        long along = link.Along(link.DirectionXQ14, link.DirectionYQ14, bend);
        long sigma = Fixed.Hypot(_config.Noise, _config.IsRss ? Fixed.Min((along << 16) / length, MaxSigma) : along, 0);
        long residualQ8 = ((Residual(link, at.X, at.Y) - at.Gain) << 8) / sigma;
        long sizeQ8 = Fixed.Abs(residualQ8);
        long costQ8 = isRobust ? RobustCostQ8(sizeQ8, LocatorTuning.LinkKneeQ8) : (sizeQ8 * sizeQ8) >> 8;
        if (isRobust && sizeQ8 > LocatorTuning.LinkKneeQ8)
        {
            sigma = Fixed.Min(sigma * sizeQ8 / LocatorTuning.LinkKneeQ8, MaxSigma);
            residualQ8 = residualQ8 < 0 ? -LocatorTuning.LinkKneeQ8 : LocatorTuning.LinkKneeQ8;
        }

        link.Sigma = (int)sigma;
        link.SigmaLength = (int)Fixed.Clamp(_config.IsRss ? (sigma * length) >> 16 : sigma, LocatorConfig.Finest, MaxSigma);
        link.ResidualQ8 = (int)residualQ8;
        return costQ8;
    }

    /// <summary>How far a coordinate is beyond a side of the area: negative below 0, and 0 inside.</summary>
    public static long Beyond(long value, int size) => value < 0 ? value : value > size ? value - size : 0;

    /// <summary>
    /// The standard deviation with which a side pulls back a mote that is so far beyond it. It gives way to evidence.
    /// </summary>
    public long WallSigma(long beyond) => Fixed.Max(_config.Margin, (Fixed.Abs(beyond) << 8) / LocatorTuning.WallKneeQ8);

    /// <summary>The cost of a position before any link: from an anchor's stated position, or else from the area.</summary>
    public long PriorCostQ8(long x, long y)
    {
        LocatorConfig config = _config;
        if (config.PriorSigma != 0)
        {
            long offQ8 = (Fixed.Hypot(x - config.PriorX, y - config.PriorY, 0) << 8) / config.PriorSigma;
            return (offQ8 * offQ8) >> 8;
        }

        return RobustCostQ8((Fixed.Abs(Beyond(x, config.Width)) << 8) / config.Margin, LocatorTuning.WallKneeQ8)
            + RobustCostQ8((Fixed.Abs(Beyond(y, config.Height)) << 8) / config.Margin, LocatorTuning.WallKneeQ8);
    }

    private static long RobustCostQ8(long sizeQ8, int kneeQ8) => sizeQ8 <= kneeQ8
        ? (sizeQ8 * sizeQ8) >> 8
        : ((long)kneeQ8 * kneeQ8 * ((1 << 15) + Fixed.LnQ16(sizeQ8) - Fixed.LnQ16(kneeQ8))) >> 23;

    /// <summary>
    /// The mean log distance to a Gaussian is that to its centre, except within a few standard deviations of it.
    /// </summary>
    private long BlurAt(Neighbour link, long x, long y)
    {
        long blur = link.Blur;
        return _config.Near + (blur * blur / (blur + (((x < 0 ? -x : x) + (y < 0 ? -y : y)) / 3)));
    }
}
