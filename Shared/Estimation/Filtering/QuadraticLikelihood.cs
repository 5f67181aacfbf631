using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// Judges a step's readings against a cloud, and sums those that are linear across it into one quadratic cost,
/// p' A p / 2 + b' p, where p is the offset from the cloud's middle in units of its spread. A particle then costs
/// the same however many sensors there are.
/// </summary>
internal sealed class QuadraticLikelihood
{
    /// <summary>A sensor within this many spreads of the middle sees the cloud curved.</summary>
    public const int NearSpreads = 3;

    // A slope of 256 standard deviations a spread keeps every product below within 64 bits.
    private const long MostSlopeQ12 = 1 << 20;
    private const long MostResidualQ8 = 1 << 24;

    /// <summary>For each linear reading that was kept, the residual and its change over one spread, both times its trust.</summary>
    public readonly int[] ResidualQ8;
    public readonly int[] SlopeXQ12;
    public readonly int[] SlopeYQ12;

    public long AxxQ24;
    public long AxyQ24;
    public long AyyQ24;
    public long BxQ20;
    public long ByQ20;
    public int LinearCount;
    public int CurvedCount;

    /// <summary>The summed <see cref="SensorModel.Evidence"/> of the readings that fit.</summary>
    public int Evidence;

    public int Misfits;

    public QuadraticLikelihood(int capacity)
    {
        ResidualQ8 = new int[capacity];
        SlopeXQ12 = new int[capacity];
        SlopeYQ12 = new int[capacity];
    }

    /// <summary>Gives every reading its verdict. Sensors nearer than <paramref name="near"/> are not taken as linear.</summary>
    public void Build(ReadingSet readings, int x, int y, long spread, long near)
    {
        CurvedCount = 0;
        Evidence = 0;
        Misfits = 0;
        Sum(readings, x, y, spread, near, false);
    }

    /// <summary>
    /// Sums the linear readings again about a better point, with the gate of a smaller spread, and leaves the verdicts.
    /// A reading is not taken as sharper than its own curve across that spread.
    /// </summary>
    public void Refine(ReadingSet readings, int x, int y, long spread)
    {
        int before = LinearCount;
        Evidence -= before;
        Sum(readings, x, y, spread, 0, true);
        Misfits += before - LinearCount;
    }

    private void Sum(ReadingSet readings, int x, int y, long spread, long near, bool refining)
    {
        Observation[] items = readings.Items;
        long spreadQ12 = spread << 12;
        long axx = 0;
        long axy = 0;
        long ayy = 0;
        long bx = 0;
        long by = 0;
        int kept = 0;
        int i = readings.Count;
        while (i != 0)
        {
            Observation reading = items[--i];
            if (refining && reading.Verdict != Verdict.Linear)
            {
                continue;
            }

            SensorModel model = reading.Model;
            long dx = x - reading.X;
            long dy = y - reading.Y;
            long distance = Fixed.Hypot(dx, dy, reading.Height);
            if (distance < near || !model.IsSmooth)
            {
                Count(reading, model.Judge(reading, distance, spread));
                continue;
            }

            model.Compare(reading, distance);
            long residualQ8 = reading.ResidualQ8;
            long width = reading.Width;
            if (refining || reading.Slack != 0 || width < spread >> 8)
            {
                long curve = refining ? spread * spread / (2 * distance) : 0;
                long least = Fixed.Clamp(curve + reading.Slack, (spreadQ12 / MostSlopeQ12) + 1, SensorModel.Far);
                long wider = Fixed.Quadrature(width, least);
                residualQ8 = residualQ8 * width / wider;
                width = wider;
            }

            // The surprise is the squared residual over its variance: 1 from the sensor, and up to 2 slope^2 from the cloud.
            long slopeQ12 = spreadQ12 / width;
            long surpriseQ8 = residualQ8 > MostResidualQ8 || residualQ8 < -MostResidualQ8
                ? int.MaxValue
                : residualQ8 * residualQ8 / (256 + ((slopeQ12 * slopeQ12) >> 15));
            if (surpriseQ8 > (SensorModel.GateSigmas * SensorModel.GateSigmas) << 8)
            {
                if (!refining)
                {
                    Count(reading, Verdict.Misfit);
                }

                continue;
            }

            // Past two standard deviations a reading's pull stops growing.
            long trustQ12 = reading.TrustQ12;
            if (surpriseQ8 > 4 << 8)
            {
                trustQ12 = trustQ12 * (12 << 8) / ((8 << 8) + surpriseQ8);
            }

            reading.Verdict = Verdict.Linear;
            residualQ8 = (residualQ8 * trustQ12) >> 12;
            slopeQ12 = (slopeQ12 * trustQ12) >> 12;
            long gx = slopeQ12 * dx / distance;
            long gy = slopeQ12 * dy / distance;
            axx += gx * gx;
            axy += gx * gy;
            ayy += gy * gy;
            bx += gx * residualQ8;
            by += gy * residualQ8;
            ResidualQ8[kept] = (int)residualQ8;
            SlopeXQ12[kept] = (int)gx;
            SlopeYQ12[kept] = (int)gy;
            kept++;
        }

        AxxQ24 = axx;
        AxyQ24 = axy;
        AyyQ24 = ayy;
        BxQ20 = bx;
        ByQ20 = by;
        LinearCount = kept;
        Evidence += kept;
    }

    private void Count(Observation reading, Verdict verdict)
    {
        reading.Verdict = verdict;
        if (verdict == Verdict.Misfit)
        {
            Misfits++;
            return;
        }

        Evidence += reading.Model.Evidence(reading.Value);
        if (verdict == Verdict.Curved)
        {
            CurvedCount++;
        }
    }
}
