using NanoMote.Estimation;

namespace NanoMote.AlternativeFilters;

/// <summary>
/// What the filters of Vemula's family share. Each finds every reading's residual for every particle, moves by whole steps, and
/// can estimate constants. A <see cref="Tracker"/> runs it as it does the standard filter, whose update serves for the search.
/// </summary>
internal abstract class FamilyFilter : ParticleFilter
{
    public readonly Unknowns Unknowns;

    protected readonly Selection Selection;
    protected readonly Residuals Residuals;

    /// <summary>The variance that the configured motion adds to a velocity component in a step.</summary>
    protected readonly long NoiseVariance;

    private bool _hasPredicted;

    /// <summary>
    /// The cloud is kept for <paramref name="motion"/>. <see cref="Unknown"/> explains <paramref name="keepQ12"/>.
    /// </summary>
    protected FamilyFilter(FilterSetup setup, MotionModel motion, int keepQ12)
        : base(setup.Particles, setup.MaxReadings, motion, setup.Seed)
    {
        Selection = new Selection(Cloud);
        Unknowns = new Unknowns(setup, keepQ12);
        Residuals = new Residuals(Cloud, Moments, Unknowns);
        for (int i = 0; i < Unknowns.All.Length; i++)
        {
            if (Unknowns.All[i] is { } unknown)
            {
                Selection.Carry(unknown.Values);
            }
        }

        setup.Motion.AdoptVelocities(Cloud);
        NoiseVariance = setup.Motion.Advance(Cloud, Random, Units.StepQ8);
    }

    public sealed override void Predict(ReadingSet readings)
    {
        Motion.ExposeVelocities(Cloud);
        Select();
        Moments.VarVelocity += NoiseVariance;
        Extrapolate(Moments, Units.StepQ8);
        MeasureSpread();
        Align(readings);
        Gate(readings);
        Move(readings);
        Motion.ExposeVelocities(Cloud);
        _hasPredicted = true;
    }

    public sealed override void Update(ReadingSet readings)
    {
        if (!_hasPredicted)
        {
            Presume(readings);
            base.Update(readings);
            return;
        }

        _hasPredicted = false;
        Weigh(readings);
        Unknowns.Measure(Cloud.NegLogWeight, Selection.Effective);
        Remeasure();
    }

    /// <summary>The mean of few particles errs by more than their spread shows, in proportion to 1 / N.</summary>
    public sealed override void Report(Estimate result)
    {
        base.Report(result);
        result.VarX += result.VarX * FamilyTuning.DoublingParticles / Cloud.Count;
        result.CovXY += result.CovXY * FamilyTuning.DoublingParticles / Cloud.Count;
        result.VarY += result.VarY * FamilyTuning.DoublingParticles / Cloud.Count;
    }

    protected override void Began()
    {
        _hasPredicted = false;
        Unknowns.Reset(Random);
    }

    /// <summary>Whatever is done to the weighted cloud before the step's readings are looked at.</summary>
    protected virtual void Select()
    {
    }

    /// <summary>Gates the readings. The moments are those of the prediction, but the cloud has not moved.</summary>
    protected abstract void Gate(ReadingSet readings);

    /// <summary>Moves the cloud on by a step, and renews the unknowns.</summary>
    protected abstract void Move(ReadingSet readings);

    /// <summary>Gives the moved cloud its negative log weights, and normalises them.</summary>
    protected abstract void Weigh(ReadingSet readings);

    /// <summary>Calls <see cref="Residuals.Presume"/> on each reading.</summary>
    protected void Presume(ReadingSet readings)
    {
        for (int i = 0; i < readings.Count; i++)
        {
            Residuals.Presume(readings.Items[i]);
        }
    }

    protected void Resample()
    {
        Selection.Normalise(0);
        Selection.Resample(Random);
    }
}
