using System;
using NanoMote.Numerics;

namespace NanoMote.SelfLocalization;

/// <summary>
/// Incremental anchor selection (Vemula 5.6): from the three nearest, it adds the link that raises the cost least, until each of
/// the rest would raise it by more than noise explains. If any is left out, it tries without each of the first three.
/// </summary>
internal sealed class AnchorSelection(Evidence evidence, IteratedFit fit, ModeSearch search)
{
    private const int First = 3;

    private readonly Evidence _evidence = evidence;
    private readonly IteratedFit _fit = fit;
    private readonly ModeSearch _search = search;
    private readonly PositionEstimate _trial = new();
    private readonly Neighbour[] _nearestFirst = new Neighbour[evidence.Links.Length];
    private readonly Neighbour[] _best = new Neighbour[evidence.Links.Length];

    /// <summary>Leaves the chosen links in use. Three always agree, so a choice needs four that do, or all are kept.</summary>
    public void Run()
    {
        Evidence evidence = _evidence;
        int all = evidence.Gathered;
        int bestCount = 0;
        long minQ8 = long.MaxValue;
        Array.Copy(evidence.Links, _nearestFirst, all);
        for (int excluded = First; excluded >= 0 && bestCount < all && all > First; excluded--)
        {
            Array.Copy(_nearestFirst, evidence.Links, all);
            Swap(excluded, First);
            long costQ8 = Grow() + ((all - evidence.Count) * LocatorTuning.GateQ8);
            if (costQ8 < minQ8)
            {
                minQ8 = costQ8;
                bestCount = evidence.Count;
                Array.Copy(evidence.Links, _best, all);
            }
        }

        Array.Copy(bestCount > First ? _best : _nearestFirst, evidence.Links, all);
        evidence.Count = bestCount > First ? bestCount : all;
    }

    private long Grow()
    {
        Evidence evidence = _evidence;
        evidence.Count = First;
        _search.TryFit(_trial);
        while (evidence.Count < evidence.Gathered && TryAdd())
        {
            _fit.Run(_trial);
        }

        return _fit.CostQ8;
    }

    /// <summary>A link adds its squared residual over its variance, the position's included: one step on Vemula's 5.27.</summary>
    private bool TryAdd()
    {
        Evidence evidence = _evidence;
        int chosen = -1;
        long minQ8 = LocatorTuning.GateQ8;
        for (int i = evidence.Count; i < evidence.Gathered; i++)
        {
            Neighbour link = evidence.Links[i];
            evidence.Linearise(link, _trial, false);
            long sigma = _trial.Along(link.DirectionXQ14, link.DirectionYQ14, link.SigmaLength);
            long sizeQ8 = Fixed.Abs((long)link.ResidualQ8 * link.SigmaLength / sigma);
            if ((sizeQ8 * sizeQ8) >> 8 < minQ8)
            {
                minQ8 = (sizeQ8 * sizeQ8) >> 8;
                chosen = i;
            }
        }

        if (chosen >= 0)
        {
            Swap(chosen, evidence.Count++);
        }

        return chosen >= 0;
    }

    private void Swap(int one, int other)
    {
        Neighbour link = _evidence.Links[one];
        _evidence.Links[one] = _evidence.Links[other];
        _evidence.Links[other] = link;
    }
}
