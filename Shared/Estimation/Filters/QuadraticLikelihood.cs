using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// Gates a step's readings, and sums the negative log-likelihoods of those that are linear across the cloud into one quadratic,
/// p' A p / 2 + b' p, where p is the offset from the cloud's mean in spreads. A particle then takes the same time however many
/// sensors there are.
/// </summary>
internal sealed class QuadraticLikelihood(int capacity, bool isForKernels = false)
{
    // A slope of 256 standard deviations a spread keeps every product below within 64 bits.
    private const int MaxSlope = 256;

    /// <summary>
    /// For each linear reading that was kept, the residual and its change over one spread, both times its trust.
    /// </summary>
    public readonly int[] ResidualQ8 = new int[capacity];
    public readonly int[] SlopeXQ12 = new int[capacity];
    public readonly int[] SlopeYQ12 = new int[capacity];

    /// <summary>How well the readings fitted.</summary>
    public readonly InnovationStatistics Statistics = new();

    public long AxxQ24;
    public long AxyQ24;
    public long AyyQ24;
    public long BxQ20;
    public long ByQ20;
    public int LinearCount;
    public int NonlinearCount;

    private readonly long _farSpreads = isForKernels ? FilterTuning.KernelFarSpreads : FilterTuning.FarSpreads;

    /// <summary>Makes the likelihood the same everywhere.</summary>
    public void Clear() => AxxQ24 = AxyQ24 = AyyQ24 = BxQ20 = ByQ20 = 0;

    /// <summary>Gates every reading; with <paramref name="allNonlinear"/>, none is taken as linear.</summary>
    public void Build(ReadingSet readings, int x, int y, long spread, bool allNonlinear)
    {
        NonlinearCount = 0;
        Statistics.Clear();
        Sum(readings, x, y, spread, allNonlinear ? long.MaxValue : FilterTuning.NearSpreads * spread);
    }

    /// <summary>
    /// If the linear readings alone halve the cloud in every direction, the nonlinear ones will be linear across what is left,
    /// and <see cref="Refine"/> will take them in. False if not, or if some reading is never linear.
    /// </summary>
    public bool TryDeferNonlinear(ReadingSet readings)
    {
        long axxQ4 = AxxQ24 >> 20;
        long axyQ4 = AxyQ24 >> 20;
        long ayyQ4 = AyyQ24 >> 20;
        if ((axxQ4 * ayyQ4) - (axyQ4 * axyQ4) <= (3 << 4) * (axxQ4 + ayyQ4) || !readings.TryLinearise())
        {
            return false;
        }

        Statistics.Forget(NonlinearCount);
        NonlinearCount = 0;
        return true;
    }

    /// <summary>
    /// Sums the linear readings again about a better point, with the gate of a smaller spread, and leaves their gate results. A
    /// reading is not taken as narrower than its own curvature across that spread.
    /// </summary>
    public void Refine(ReadingSet readings, int x, int y, long spread) => Sum(readings, x, y, spread, 0);

    private void Sum(ReadingSet readings, int x, int y, long spread, long near)
    {
        bool refining = near == 0;
        long bent = refining ? 0 : spread * spread * (FilterTuning.BendRatio / 2);
        long narrowest = (spread / MaxSlope) + 1;
        long far = SensorModel.Far;
        long spreadQ12 = spread << 12;
        long axx = 0, axy = 0, ayy = 0, bx = 0, by = 0, innovationX = 0, innovationY = 0;
        int sumNisQ8 = 0, maxNisQ8 = 0, kept = 0, gated = 0;
        int[] residualsQ8 = ResidualQ8, slopesXQ12 = SlopeXQ12, slopesYQ12 = SlopeYQ12;
        Measurement[] items = readings.Items;
        int i = readings.Count;
        while (i != 0)
        {
            Measurement reading = items[--i];
            Innovation innovation = reading.Innovation;
            if (refining && innovation.GateResult != GateResult.Linear)
            {
                continue;
            }

            SensorModel model = reading.Model;
            long dx = x - reading.X;
            long dy = y - reading.Y;
            long distance = Fixed.Hypot(dx, dy, reading.Height);
            long width = model.Compare(reading, distance);
            if (distance < near || !model.IsSmooth || (distance * width < bent && distance < _farSpreads * spread))
            {
                innovation.GateResult = model.Gate(reading, dx, dy, distance, spread);
                NonlinearCount += innovation.GateResult == GateResult.Nonlinear ? 1 : 0;
                Statistics.Add(reading);
                continue;
            }

            long residualQ8 = innovation.ResidualQ8;
            if (refining || reading.Slack != 0 || width < narrowest)
            {
                long slack = refining ? reading.Slack + (spread * spread / (2 * distance)) : reading.Slack;
                long wider = Fixed.Quadrature(width, slack < narrowest ? narrowest : slack > far ? far : slack);
                residualQ8 = residualQ8 * width / wider;
                width = wider;
            }

            // The NIS is the squared residual over its variance: 1 from the sensor, and up to 2 slope^2 from the cloud.
            long slopeQ12 = spreadQ12 / width;
            long nisQ8 = residualQ8 * residualQ8 / (256 + ((slopeQ12 * slopeQ12) >> 15));
            if (nisQ8 > (SensorModel.GateSigmas * SensorModel.GateSigmas) << 8)
            {
                if (refining)
                {
                    gated++;
                }
                else
                {
                    innovation.GateResult = GateResult.Outlier;
                    Statistics.Add(reading);
                }

                continue;
            }

            // Past two standard deviations a reading's influence stops growing, as in Huber's loss.
            int nis = (int)nisQ8;
            long trustQ12 = innovation.TrustQ12;
            if (nis > 4 << 8)
            {
                trustQ12 = trustQ12 * (12 << 8) / ((8 << 8) + nis);
                nis = nis < InnovationStatistics.OutlierNisQ8 ? nis : InnovationStatistics.OutlierNisQ8;
                maxNisQ8 = nis > maxNisQ8 ? nis : maxNisQ8;
            }

            sumNisQ8 += nis;
            innovation.GateResult = GateResult.Linear;
            residualQ8 = (residualQ8 * trustQ12) >> 12;
            slopeQ12 = (slopeQ12 * trustQ12) >> 12;
            long gx = slopeQ12 * dx / distance;
            long gy = slopeQ12 * dy / distance;
            axx += gx * gx;
            axy += gx * gy;
            ayy += gy * gy;
            bx += gx * residualQ8;
            by += gy * residualQ8;
            long vote = (residualQ8 << 43) / (distance * (8192 + slopeQ12));
            innovationX += vote * dx;
            innovationY += vote * dy;
            residualsQ8[kept] = (int)residualQ8;
            slopesXQ12[kept] = (int)gx;
            slopesYQ12[kept++] = (int)gy;
        }

        AxxQ24 = axx;
        AxyQ24 = axy;
        AyyQ24 = ayy;
        BxQ20 = bx;
        ByQ20 = by;
        LinearCount = kept;
        Statistics.SetLinear(kept, gated, sumNisQ8, maxNisQ8, innovationX >> 30, innovationY >> 30);
    }
}
