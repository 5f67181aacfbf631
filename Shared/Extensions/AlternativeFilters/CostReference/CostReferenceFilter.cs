using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>
/// A filter that assumes nothing of the noises (Vemula 4). A particle has a cost, C = lambda C + sum |r|^q, and the weight 1 / (C
/// - min + delta)^2. Delta follows the costs' own scale, so the models' noises only set the sensors against each other, and the
/// motion model only gives the initial process noise.
/// </summary>
internal abstract class CostReferenceFilter : FamilyFilter
{
    /// <summary>The process noise's variance is kept as a multiple of the initial one, of which this is 1.</summary>
    protected const int FirstVarianceQ8 = 256;

    /// <summary>Each particle's cost, in any unit.</summary>
    protected readonly int[] Costs;

    /// <summary>The standard deviation of the initial process noise.</summary>
    protected readonly long FirstNoise;

    private const int MaxCost = 1 << 29;

    private readonly long _forgettingQ8;
    private readonly bool _isAbsolute;
    private readonly long _fastest;

    protected CostReferenceFilter(FilterSetup setup)
        : base(setup, Plain(setup.Motion), FamilyTuning.ShrinkageQ12)
    {
        Costs = Selection.Carry(new int[Cloud.Count]);
        FirstNoise = Fixed.Sqrt(NoiseVariance + setup.Motion.StepVariance) + 1;
        _forgettingQ8 = setup.ForgettingQ8;
        _isAbsolute = setup.IsCostAbsolute;
        _fastest = Fixed.Min(16L * Fixed.Sqrt(Motion.VelocityVariance), Units.Fastest);
    }

    /// <summary>A particle's cost after the last update. A residual of one standard deviation adds 64 to it, or 256.</summary>
    public int CostOf(int particle) => Costs[particle];

    protected override void Began()
    {
        base.Began();
        System.Array.Clear(Costs, 0, Costs.Length);
    }

    /// <summary>No reading is left out, but one that no likely noise could explain counts against the track.</summary>
    protected override void Gate(ReadingSet readings)
    {
        InnovationStatistics statistics = Likelihood.Statistics;
        statistics.Clear();
        Presume(readings);
        for (int i = 0; i < readings.Count; i++)
        {
            Measurement reading = readings.Items[i];
            Innovation innovation = reading.Innovation;
            innovation.GateResult =
                reading.Model is BinarySensor || !IsOutlier(reading) ? GateResult.Nonlinear : GateResult.Outlier;
            statistics.Add(reading);
            Residuals.Shift(reading, -1);
            reading.Slack = 0;
            innovation.GateResult = GateResult.Nonlinear;
        }

        statistics.SetLinear(0, 0, 0, 0, 0, 0);
    }

    protected override void Weigh(ReadingSet readings)
    {
        FindIncrements(readings, 0);
        Learn(Cloud.NegLogWeight);
        AddPast();
        System.Array.Copy(Cloud.NegLogWeight, Costs, Costs.Length);
        MakeWeights();
    }

    /// <summary>Learns the process noise from what its last draws added to the costs.</summary>
    protected virtual void Learn(int[] increments)
    {
    }

    /// <summary>Sets the cloud's costs to the sum of |r|^q, for where each particle would be after a time.</summary>
    protected void FindIncrements(ReadingSet readings, int leadQ16)
    {
        Cloud.EqualiseWeights();
        int[] sums = Cloud.NegLogWeight;
        int[] residualsQ8 = Cloud.Scratch;
        for (int k = 0; k < readings.Count; k++)
        {
            Measurement reading = readings.Items[k];
            Residuals.Find(reading, leadQ16, Spread);
            bool isBit = reading.Model is BinarySensor;
            for (int i = 0; i < sums.Length; i++)
            {
                // A bit that the particle would not have caused costs as much as a residual of 2.
                long sizeQ8 = !isBit ? residualsQ8[i] : (residualsQ8[i] > 0) == (reading.Value == 0) ? 0 : 512;
                long sum = sums[i] + (!_isAbsolute ? (sizeQ8 * sizeQ8) >> 10 : sizeQ8 < 0 ? -sizeQ8 : sizeQ8);
                sums[i] = sum < MaxCost ? (int)sum : MaxCost;
            }
        }
    }

    /// <summary>Adds to the cloud's costs what is remembered of each particle's.</summary>
    protected void AddPast()
    {
        int[] sums = Cloud.NegLogWeight;
        int min = Selection.Min(Costs);
        for (int i = 0; i < sums.Length; i++)
        {
            long sum = sums[i] + ((_forgettingQ8 * (Costs[i] - min)) >> 8);
            sums[i] = sum < MaxCost ? (int)sum : MaxCost;
        }
    }

    /// <summary>Turns the costs into negative log weights, which other code expects in that array.</summary>
    protected void MakeWeights()
    {
        int[] costs = Cloud.NegLogWeight;
        int min = Selection.Min(costs);
        long delta = Selection.ValueAtRank(costs.Length / FamilyTuning.DeltaRank) - min + 1;
        for (int i = 0; i < costs.Length; i++)
        {
            costs[i] = Fixed.LnQ16(delta + (costs[i] - min)) >> 7;
        }

        Selection.Normalise(0);
    }

    /// <summary>
    /// Changes a particle's velocity, and moves it by the mean of the old one and the new (Vemula 6.14). A random walk has no
    /// velocity, so the change is its step.
    /// </summary>
    protected void Accelerate(int particle, long du, long dv)
    {
        ParticleCloud cloud = Cloud;
        if (_fastest == 0)
        {
            cloud.X[particle] += (int)Fixed.Clamp(du, -Units.Fastest, Units.Fastest);
            cloud.Y[particle] += (int)Fixed.Clamp(dv, -Units.Fastest, Units.Fastest);
            return;
        }

        int u = (int)Fixed.Clamp(cloud.U[particle] + du, -_fastest, _fastest);
        int v = (int)Fixed.Clamp(cloud.V[particle] + dv, -_fastest, _fastest);
        cloud.X[particle] += (cloud.U[particle] + u) >> 1;
        cloud.Y[particle] += (cloud.V[particle] + v) >> 1;
        cloud.U[particle] = u;
        cloud.V[particle] = v;
    }

    /// <summary>Keeps a learnt variance where the cloud can neither freeze nor overflow.</summary>
    protected static int Bounded(long varianceQ8) => (int)Fixed.Clamp(varianceQ8, FirstVarianceQ8, FirstVarianceQ8 << 8);

    protected static void Fill(int[] row, int value)
    {
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = value;
        }
    }

    private bool IsOutlier(Measurement reading)
    {
        long residualQ8 = Fixed.Min(Fixed.Abs(Residuals.AtMeanQ8(reading)), Residuals.MaxQ8);
        long width = Fixed.Min(reading.Innovation.Width, SensorModel.Far);
        return (residualQ8 * width) >> 8 > SensorModel.GateSigmas * ((FamilyTuning.NoiseMargin * width) + Spread + reading.Slack);
    }

    /// <summary>The process noise is drawn here, so the model need only keep velocities as they are.</summary>
    private static MotionModel Plain(MotionModel motion) =>
        motion.VelocityVariance == 0 ? motion : new ConstantVelocityMotion(Fixed.Sqrt(motion.VelocityVariance), 1);
}
