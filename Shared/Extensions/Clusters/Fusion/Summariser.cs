using System;
using NanoMote.AlternativeFilters;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Numerics;

namespace NanoMote.Fusion;

/// <summary>
/// Makes a leader's summaries. For the prediction it keeps a copy of the cloud that moves but gets no reading. The two start from
/// the same particles and get the same process noise, so most of the sampling error cancels in their quotient.
/// </summary>
internal sealed class Summariser
{
    private readonly ParticleFilter _filter;
    private readonly ParticleFilter? _prediction;
    private readonly KMeans? _kMeans;
    private readonly GaussianMixture? _mixture;
    private readonly Estimate _moments = new();
    private readonly Gaussian2D _whole = new();
    private readonly Gaussian2D _exact = new();
    private readonly Box _area;

    public Summariser(ParticleFilter filter, LeaderConfig config, SummaryKind kind)
    {
        _filter = filter;
        _area = config.Area;
        _prediction = kind == SummaryKind.Best ? null : new ParticleFilter(config.Particles, 1, config.Motion, config.Seed);
        _kMeans = kind == SummaryKind.Mixture ? new KMeans(config.Mixture.Components) : null;
        _mixture = kind == SummaryKind.Mixture ? new GaussianMixture(config.Mixture.Components) : null;
    }

    /// <summary>
    /// Starts the prediction again from the filter's cloud, so that no later summary repeats what it knows now.
    /// </summary>
    public void Mark()
    {
        if (_prediction == null)
        {
            return;
        }

        ParticleCloud from = _filter.Cloud;
        ParticleCloud to = _prediction.Cloud;
        _filter.Motion.ExposeVelocities(from);
        Array.Copy(from.X, to.X, to.Count);
        Array.Copy(from.Y, to.Y, to.Count);
        Array.Copy(from.U, to.U, to.Count);
        Array.Copy(from.V, to.V, to.Count);
        Array.Copy(from.Mode, to.Mode, to.Count);
        Array.Copy(from.NegLogWeight, to.NegLogWeight, to.Count);
        to.MinNegLogWeight = from.MinNegLogWeight;
        _prediction.Moments.CopyFrom(_filter.Moments);
        if (_prediction.Motion != _filter.Motion)
        {
            _prediction.Motion.AdoptVelocities(to);
        }
    }

    /// <summary>Moves the prediction on. Call it just before the filter moves.</summary>
    public void Advance(ReadingSet none)
    {
        int seed = _filter.Random.Next();
        _filter.Random.Reseed(seed);
        _prediction?.Random.Reseed(seed);
        _prediction?.Predict(none);
        _prediction?.Confine(_area);
    }

    /// <param name="summary">Receives all but the leader's address.</param>
    /// <param name="isNew">Whether the track has just begun, so that there is nothing to divide by.</param>
    public void Fill(SummaryMessage summary, bool isNew)
    {
        summary.Count = 1;
        summary.HasPrediction = _prediction != null && !isNew;
        if (_prediction == null)
        {
            FillBest(summary, isNew);
            return;
        }

        if (!isNew)
        {
            _prediction.Remeasure();
            Copy(_prediction.Moments, summary.Prediction);
        }

        Copy(_filter.Moments, summary.Parts[0]);
        if (_kMeans != null && _mixture != null)
        {
            _filter.Motion.ExposeVelocities(_filter.Cloud);
            _kMeans.Run(_filter.Cloud, _filter.Moments, _mixture);
            FillMixture(summary, _mixture);
        }

        Mark();
    }

    private static void Copy(Estimate moments, Gaussian2D result)
    {
        result.MoveTo(moments.X, moments.Y);
        result.SetCovariance(moments.VarX, moments.CovXY, moments.VarY, 1);
    }

    /// <summary>Resampling and clustering both widen a cloud, so the mixture is given the moments from before them.</summary>
    private void FillMixture(SummaryMessage summary, GaussianMixture mixture)
    {
        mixture.Describe(_moments);
        Copy(_moments, _whole);
        Copy(_filter.Moments, _exact);
        summary.Count = mixture.Count;
        for (int m = 0; m < mixture.Count; m++)
        {
            mixture.Components[m].Describe(_moments);
            summary.Weights[m] = mixture.Weights[m];
            Copy(_moments, summary.Parts[m]);
            summary.Parts[m].Map(_whole, _exact);
        }
    }

    /// <summary>A search leaves no costs, so a new track's best particle is its mean.</summary>
    private void FillBest(SummaryMessage summary, bool isNew)
    {
        ParticleCloud cloud = _filter.Cloud;
        int[] costs = cloud.NegLogWeight;
        int best = 0;
        for (int i = 1; i < costs.Length; i++)
        {
            best = costs[i] < costs[best] ? i : best;
        }

        long spread = _filter.Spread;
        summary.Parts[0].Set(
            isNew ? _filter.Moments.X : cloud.X[best], isNew ? _filter.Moments.Y : cloud.Y[best], spread, 0, spread);
        long lacking = Fixed.Max(SensorModel.FixEvidence - _filter.Likelihood.Statistics.Evidence, 0);
        long cost = _filter is CostReferenceFilter filter ? filter.CostOf(best) : 0;
        summary.Cost = (int)Fixed.Min(cost + (lacking * FusionTuning.LackCost), SummaryMessage.MaxCost);
    }
}
