using NanoMote.Numerics;

namespace NanoMote.SelfLocalization;

/// <summary>
/// Works out one mote's position from its links (Vemula 5). Each time it starts again from what it was told and what its
/// neighbours last said. Its earlier answer is only where the search begins, so no link counts twice.
/// </summary>
internal sealed class Locator
{
    public readonly PositionEstimate Position = new();
    public readonly LinkTable Table;
    public readonly Evidence Evidence;

    private const int MinLinks = 3;

    private readonly LocatorConfig _config;
    private readonly ModeSearch _search;
    private readonly AnchorSelection? _selection;
    private readonly SampledFit? _sampled;
    private int _shared;

    public Locator(LocatorConfig config)
    {
        _config = config;
        Table = new LinkTable(config);
        Evidence = new Evidence(config);
        IteratedFit fit = new(config, Evidence);
        _search = new ModeSearch(config, Evidence, fit);
        _selection = config.Selects && config.PriorSigma == 0 ? new AnchorSelection(Evidence, fit, _search) : null;
        bool isExact = config.PriorSigma == LocatorConfig.Finest;
        _sampled = config.Method >= LocateMethod.Importance && !isExact ? new SampledFit(config, Evidence) : null;
        Reset();
    }

    /// <summary>Forgets every link.</summary>
    public void Reset()
    {
        Table.Count = 0;
        GiveUp(PositionStatus.TooFewLinks);
    }

    public void Solve()
    {
        bool isAnchor = _config.PriorSigma != 0;
        Evidence.Gather(Table);
        if (Evidence.Count < MinLinks || (isAnchor && !_config.Cooperates))
        {
            GiveUp(PositionStatus.TooFewLinks);
            return;
        }

        _selection?.Run();
        if (!_search.TryFit(Position))
        {
            GiveUp(PositionStatus.Ambiguous);
            return;
        }

        // Residuals beyond the stated noise widen the answer. IS alone weighs its samples by the noise as stated.
        long widerQ8 = Evidence.WiderQ8 = Fixed.Sqrt(_search.VarianceFactorQ8 << 8);
        bool trustsNoise = _config.Method == LocateMethod.Importance;
        Position.Widen(trustsNoise ? 256 : widerQ8);
        _sampled?.Run(Position, _search.AnchorGeometry.Trilateration, trustsNoise ? 256 : widerQ8);
        Position.Widen(trustsNoise ? widerQ8 : 256);
        Position.Status = isAnchor ? PositionStatus.Anchor : PositionStatus.Located;
        _shared = _config.Cooperates ? SharedSigma() : 0;
        Position.SharedSigma = isAnchor ? _config.PriorSigma : _shared;
    }

    /// <summary>The position for a user. Its covariance includes the shared error, which between neighbours cancels.</summary>
    public void Report(PositionEstimate result)
    {
        result.CopyFrom(Position);
        result.AddError(_shared, 0, 1 << 12);
        result.AddError(0, _shared, 1 << 12);
    }

    /// <summary>
    /// The error that all motes here share, since only the anchors keep the network from shifting and turning. The surest anchor
    /// is set aside, as the network can turn about it, and the precisions of the rest add. With fewer than two in reach, the
    /// neighbours' shared error is taken.
    /// </summary>
    private int SharedSigma()
    {
        long surest = 0, precision = 0, inherited = 0;
        for (int i = 0; i < Evidence.Count; i++)
        {
            Neighbour link = Evidence.Links[i];
            long each = link.Status == PositionStatus.Anchor ? (1L << 50) / (((long)link.SharedSigma * link.SharedSigma) + 1) : 0;
            surest = Fixed.Max(surest, each);
            precision += each;
            inherited = link.Status == PositionStatus.Anchor ? inherited : Fixed.Max(inherited, link.SharedSigma);
        }

        return (int)Fixed.Min(precision == surest ? inherited : Fixed.Sqrt((1L << 50) / (precision - surest)), LocatorConfig.Far);
    }

    /// <summary>An anchor falls back on its stated position.</summary>
    private void GiveUp(PositionStatus why)
    {
        Evidence.Count = Evidence.Gathered = 0;
        Position.Status = _config.PriorSigma != 0 ? PositionStatus.Anchor : why;
        Position.MoveTo(_config.PriorX, _config.PriorY);
        Position.SetFactor(_config.PriorSigma, 0, _config.PriorSigma);
        Position.Gain = _shared = 0;
        Position.SharedSigma = _config.PriorSigma;
    }
}
