using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// A regularised particle filter. In the usual step the readings become one quadratic, and a particle is touched twice. Readings
/// so informative that few particles would keep any weight are taken another way: linear ones by a Kalman update and a fresh
/// draw, and nonlinear ones in tempered stages (progressive correction). See docs/filter.md.
/// </summary>
internal class ParticleFilter
{
    private const int MinSpread = 4;

    public readonly ParticleCloud Cloud;
    public readonly MotionModel Motion;
    public readonly SeededRandom Random;

    /// <summary>The last update's likelihood, with its innovation statistics.</summary>
    public readonly QuadraticLikelihood Likelihood;

    /// <summary>The cloud's moments: exact after an update, and approximate after a prediction.</summary>
    public readonly Estimate Moments = new();

    /// <summary>Whether a start from a mixture takes fewer particles the surer it is. Any other start takes them all.</summary>
    public bool Thins;

    private readonly WeightUpdate _weightUpdate = new();
    private readonly KernelMove? _kernelMove;
    private readonly Ring _ring = new();
    private readonly GaussianFit _fit = new();
    private readonly KalmanCorrection _kalman = new();
    private readonly Regulariser _regulariser;

    // How long before the end of the step the cloud stands: at the mean time of its last readings.
    private int _lagQ8;
    private long _spread;

    public ParticleFilter(int particles, int maxReadings, MotionModel motion, int seed)
    {
        Cloud = new ParticleCloud(particles);
        Motion = motion;
        Random = new SeededRandom(seed);
        Likelihood = new QuadraticLikelihood(maxReadings, motion.HasOneSpeed);
        _regulariser = new Regulariser(particles, motion);

        // At one speed no process noise spreads the cloud along its course, so point particles would soon be depleted.
        _kernelMove = motion.HasOneSpeed ? new KernelMove(particles) : null;
    }

    /// <summary>The standard deviation of a coordinate, as of the last start, prediction or <see cref="Remeasure"/>.</summary>
    public long Spread => _spread;

    /// <summary>How long before the end of the step the cloud stands.</summary>
    public int LagQ8 => _lagQ8;

    /// <summary>
    /// Starts from a mixture that holds <paramref name="lagQ8"/> before the end of a step. The seed decides all that follows.
    /// </summary>
    public void Start(GaussianMixture belief, int lagQ8, int seed)
    {
        Random.Reseed(seed);
        belief.Describe(Moments);
        _lagQ8 = lagQ8;
        MeasureSpread();
        if (Thins)
        {
            // A third of the particles, and half of them more for each step's length of spread.
            int all = Cloud.X.Length;
            long wanted = (all / 3) + (all * _spread / (Fixed.Sqrt(8 * Motion.VelocityVariance) + 1));
            Cloud.Count = (int)Fixed.Min(Fixed.Max(wanted, FilterTuning.MinThinned), all);
        }

        belief.Draw(Cloud, Motion, Random);
        Began();
    }

    /// <summary>Starts from a known belief.</summary>
    public void Start(Gaussian belief)
    {
        Cloud.Count = Cloud.X.Length;
        Redraw(belief);
        Restart();
    }

    /// <summary>Starts from a target that is anywhere in a box, with any velocity.</summary>
    public void Start(Box box)
    {
        int[] xs = Cloud.X;
        int[] ys = Cloud.Y;
        Cloud.Count = xs.Length;
        long width = box.MaxX - box.MinX;
        long height = box.MaxY - box.MinY;
        int first = Random.Next();
        int second = Random.Next();
        for (int i = 0; i < xs.Length; i++)
        {
            xs[i] = box.MinX + (int)((width * ((unchecked(first += Lattice.Third) >> 16) & 0xFFFF)) >> 16);
            ys[i] = box.MinY + (int)((height * ((unchecked(second += Lattice.Fourth) >> 16) & 0xFFFF)) >> 16);
        }

        Cloud.EqualiseWeights();
        Moments.X = box.MinX + (int)(width >> 1);
        Moments.Y = box.MinY + (int)(height >> 1);
        Moments.VarX = width * width / 12;
        Moments.CovXY = 0;
        Moments.VarY = height * height / 12;
        ForgetVelocity();
        Restart();
    }

    public void ForgetVelocity()
    {
        Motion.ScatterVelocities(Cloud, Random);
        Moments.U = 0;
        Moments.V = 0;
        Moments.VarVelocity = Motion.VelocityVariance;
    }

    /// <summary>
    /// Moves the cloud on by one step, as nearly to the time of <paramref name="readings"/> as the motion allows.
    /// </summary>
    public virtual void Predict(ReadingSet readings)
    {
        int lagQ8 = readings.HasAges && Motion.IsContinuous ? readings.MeanAgeQ8() : 0;
        long timeQ8 = Units.StepQ8 + _lagQ8 - lagQ8;
        _lagQ8 = lagQ8;
        Moments.VarVelocity += Motion.Advance(Cloud, Random, (int)timeQ8);
        Extrapolate(Moments, timeQ8);
        MeasureSpread();
    }

    /// <summary>Lowers the weights of particles that have left an area, if the cloud is at its border.</summary>
    public void Confine(Box area)
    {
        if (area.Depth(Moments.X, Moments.Y) < 2 * _spread)
        {
            Cloud.WeighOutside(area, (int)(_spread >> 9) + 1);
        }
    }

    /// <summary>Shifts readings to the time for which the cloud holds.</summary>
    public void Align(ReadingSet readings)
    {
        if (readings.HasAges)
        {
            readings.MoveTo(_lagQ8, Moments, Moments.VarVelocity + Motion.StepVariance);
            readings.HasAges = false;
        }
    }

    /// <summary>Finds the moments of a cloud that something else has changed. Its weights stay.</summary>
    public void Remeasure()
    {
        Likelihood.Clear();
        _weightUpdate.Run(Cloud, Likelihood, Moments.X, Moments.Y, _spread);
        _weightUpdate.Accept(Cloud, Moments);
        Motion.MeasureVelocity(Cloud, Moments);
        MeasureSpread();
    }

    /// <summary>Takes in readings. The likelihood then tells how well they fitted.</summary>
    public virtual void Update(ReadingSet readings)
    {
        Align(readings);
        for (int stage = 1; Correct(readings) && stage < FilterTuning.MaxStages; stage++)
        {
            readings.SpendLinear();
            MeasureSpread();
        }
    }

    /// <summary>The estimate for the end of the step.</summary>
    public virtual void Report(Estimate result)
    {
        result.CopyFrom(Moments);
        if (_lagQ8 != 0)
        {
            Extrapolate(result, _lagQ8);
        }
    }

    /// <summary>Ends every start. A filter that remembers more than its cloud forgets it here.</summary>
    protected virtual void Began()
    {
    }

    /// <summary>One stage of an update. True when the readings have much more to say.</summary>
    private bool Correct(ReadingSet readings)
    {
        QuadraticLikelihood likelihood = Likelihood;
        likelihood.Build(readings, Moments.X, Moments.Y, _spread, false);
        bool more = likelihood.NonlinearCount != 0 && !likelihood.TryDeferNonlinear(readings) && WeighNonlinear(readings);
        if (likelihood.AxxQ24 + likelihood.AyyQ24 < (long)FilterTuning.StageInformation << 24 && TryWeigh(more))
        {
            return more;
        }

        Motion.ExposeVelocities(Cloud);
        _fit.Run(Cloud, Moments, _spread, Fixed.Sqrt(Moments.VarVelocity), _kalman.Prior);
        _kalman.Run(readings, likelihood, Moments.X, Moments.Y, _spread);
        Redraw(_kalman.Posterior);
        return more;
    }

    private bool WeighNonlinear(ReadingSet readings)
    {
        // Two narrow rings can cross twice. No Gaussian describes that, so then every reading is taken as nonlinear.
        int informative = readings.CountNonlinear(_spread);
        if (informative >= 2 && Likelihood.LinearCount != 0)
        {
            Likelihood.Build(readings, Moments.X, Moments.Y, _spread, true);
            informative = readings.CountNonlinear(_spread);
        }

        long blur = ((_spread * Fixed.Sqrt((Fixed.Max(informative, 1) << 16) / FilterTuning.StageInformation)) >> 8) + 1;
        long unusedQ8 = 0;
        for (int i = 0; i < readings.Count; i++)
        {
            Measurement reading = readings.Items[i];
            Innovation innovation = reading.Innovation;
            if (innovation.GateResult == GateResult.Nonlinear && innovation.TrustQ12 != 0)
            {
                reading.Model.Weigh(reading, Cloud, blur, _ring);
                long slopeQ4 = Fixed.Min((_spread * innovation.TrustQ12 / (innovation.Width + reading.Slack)) >> 8, 1 << 16);
                unusedQ8 += slopeQ4 * slopeQ4;
            }
        }

        return unusedQ8 > (FilterTuning.StageInformation / 2) << 8;
    }

    /// <summary>
    /// Weighs by the quadratic, and resamples if need be. False, with nothing changed, if too few particles would count.
    /// </summary>
    private bool TryWeigh(bool mustResample)
    {
        ParticleCloud cloud = Cloud;
        WeightUpdate weightUpdate = _weightUpdate;
        KernelMove? move = mustResample || Likelihood.LinearCount == 0 ? null : _kernelMove;
        weightUpdate.Run(cloud, Likelihood, Moments.X, Moments.Y, _spread, move);
        if (weightUpdate.EffectiveCount * 8 < cloud.Count && Likelihood.NonlinearCount == 0)
        {
            return false;
        }

        weightUpdate.Accept(cloud, Moments);
        Motion.MeasureVelocity(cloud, Moments);
        if (mustResample || weightUpdate.HasDegenerate
            || weightUpdate.EffectiveCount * 100 < cloud.Count * _regulariser.MinEffectivePercent)
        {
            // Particle kernels that have taken all the readings are wide enough without jitter.
            bool scatters = move == null || Likelihood.NonlinearCount != 0;
            _regulariser.Resample(cloud, weightUpdate.TotalWeight, Moments, scatters ? _spread : 0, Random);
        }

        return true;
    }

    protected void Redraw(Gaussian belief)
    {
        Motion.Draw(belief, Cloud, Random);
        Cloud.EqualiseWeights();
        belief.Describe(Moments);
    }

    private void Restart()
    {
        _lagQ8 = 0;
        MeasureSpread();
        Began();
    }

    /// <summary>Moves moments on in time. The variance grows as it would if position and velocity were half correlated.</summary>
    protected void Extrapolate(Estimate moments, long timeQ8)
    {
        moments.X += (int)((timeQ8 * moments.U) >> 8);
        moments.Y += (int)((timeQ8 * moments.V) >> 8);
        long moved = (((moments.VarVelocity * timeQ8) >> 8) * timeQ8) >> 8;
        long growth = (2 * moved) + Fixed.Min(2 * moved, (moments.VarX + moments.VarY) >> 3) + Motion.StepVariance;
        moments.VarX += growth;
        moments.VarY += growth;
    }

    protected void MeasureSpread() => _spread = Fixed.Sqrt((Moments.VarX + Moments.VarY) >> 1) + MinSpread;
}
