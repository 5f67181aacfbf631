using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// Judges a step's readings against a cloud, and sums those that are linear across it into one quadratic cost,
/// p' A p / 2 + b' p, where p is the offset from the cloud's middle in units of its spread. A particle then costs
/// the same however many sensors there are.
/// </summary>
internal sealed class QuadraticLikelihood
{
    // A reading is curved when its sensor is within NearSpreads of the middle; and, up to FarSpreads, when its ring leaves
    // the tangent by more than 1/BendRatio of its width over one spread. The blur of kernels hides a slight bend.
    private const int NearSpreads = 3;
    private const int FarSpreads = 10;
    private const int KernelFarSpreads = 6;
    private const int BendRatio = 16;

    // A slope of 256 standard deviations a spread keeps every product below within 64 bits.
    private const int MaxSlope = 256;

    /// <summary>
    /// For each linear reading that was kept, the residual and its change over one spread, both times its trust.
    /// </summary>
    public readonly int[] ResidualQ8;
    public readonly int[] SlopeXQ12;
    public readonly int[] SlopeYQ12;

    /// <summary>How well the readings fitted.</summary>
    public readonly InnovationStatistics Statistics = new();

    public long AxxQ24;
    public long AxyQ24;
    public long AyyQ24;
    public long BxQ20;
    public long ByQ20;
    public int LinearCount;
    public int NonlinearCount;

    private readonly long _farSpreads;

    public QuadraticLikelihood(int capacity, bool isForKernels = false)
    {
        _farSpreads = isForKernels ? KernelFarSpreads : FarSpreads;
        ResidualQ8 = new int[capacity];
        SlopeXQ12 = new int[capacity];
        SlopeYQ12 = new int[capacity];
    }

    /// <summary>Makes the cost the same everywhere.</summary>
    public void Clear() => AxxQ24 = AxyQ24 = AyyQ24 = BxQ20 = ByQ20 = 0;

    /// <summary>Gives every reading its verdict; with <paramref name="allNonlinear"/>, none is taken as linear.</summary>
    public void Build(ReadingSet readings, int x, int y, long spread, bool allNonlinear)
    {
        NonlinearCount = 0;
        Statistics.Clear();
        Sum(readings, x, y, spread, allNonlinear ? long.MaxValue : NearSpreads * spread);
    }

    /// <summary>
    /// If the linear readings alone halve the cloud in every direction, the curved ones will be linear across what is
    /// left, and <see cref="Refine"/> will take them in. False if not, or if some reading is never linear.
    /// </summary>
    public bool TryDeferNonlinear(ReadingSet readings)
    {
        long axxQ4 = AxxQ24 >> 20;
        long axyQ4 = AxyQ24 >> 20;
        long ayyQ4 = AyyQ24 >> 20;
        if ((axxQ4 * ayyQ4) - (axyQ4 * axyQ4) <= (3 << 4) * (axxQ4 + ayyQ4) || !readings.TryStraighten())
        {
            return false;
        }

        Statistics.Forget(NonlinearCount);
        NonlinearCount = 0;
        return true;
    }

    /// <summary>
    /// Sums the linear readings again about a better point, with the gate of a smaller spread, and leaves the verdicts.
    /// A reading is not taken as sharper than its own curve across that spread.
    /// </summary>
    public void Refine(ReadingSet readings, int x, int y, long spread) => Sum(readings, x, y, spread, 0);

    private void Sum(ReadingSet readings, int x, int y, long spread, long near)
    {
        bool refining = near == 0;
        long bent = refining ? 0 : spread * spread * (BendRatio / 2);
        long narrowest = (spread / MaxSlope) + 1;
        long far = SensorModel.Far;
        long spreadQ12 = spread << 12;
        long axx = 0, axy = 0, ayy = 0, bx = 0, by = 0, pullX = 0, pullY = 0;
        int nisesQ8 = 0, maxNisQ8 = 0, kept = 0, gated = 0;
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

            // The surprise is the squared residual over its variance: 1 from the sensor, and up to 2 slope^2 from the cloud.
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

            // Past two standard deviations a reading's pull stops growing.
            int nis = (int)nisQ8;
            long trustQ12 = innovation.TrustQ12;
            if (nis > 4 << 8)
            {
                trustQ12 = trustQ12 * (12 << 8) / ((8 << 8) + nis);
                nis = nis < InnovationStatistics.OutlierNisQ8 ? nis : InnovationStatistics.OutlierNisQ8;
                maxNisQ8 = nis > maxNisQ8 ? nis : maxNisQ8;
            }

            nisesQ8 += nis;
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
            pullX += vote * dx;
            pullY += vote * dy;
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
        Statistics.SetLinear(kept, gated, nisesQ8, maxNisQ8, pullX >> 30, pullY >> 30);
    }
}
