using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// A sensor whose reading is a smooth function of distance plus noise. About a distance a, every such residual here
/// is close to r(d) = r(a) + (a / width) (d - a) / ((1 - bend) a + bend d), so one loop weighs them all:
/// the bend is 0 for a range with additive noise, 1/2 for a logarithm and 1 for an inverse.
/// </summary>
internal abstract class AnalogSensor : SensorModel
{
    // The cost is r^2/2 near zero and levels off at this, so that one wrong reading cannot outvote the others.
    private const int CeilingNats = 12;

    // Keeps the pole of r(d) away from d = 0.
    private const int MostBendQ8 = 248;

    private const long MostResidualQ8 = 1 << 16;

    protected AnalogSensor(int trustQ12)
        : base(trustQ12, true)
    {
    }

    public override int Evidence(int value) => 1;

    public override Verdict Judge(Observation reading, long distance, long spread)
    {
        // The gate is at the cloud's most favourable distance. A vague reading is then expanded about a typical
        // particle's distance, and a sharp one about its own.
        long reach = GateSigmas * (spread + reading.Slack);
        long least = Fixed.Max(distance - reach, reading.Height + 1);
        Compare(reading, Fixed.Clamp(DistanceOf(reading.Value, reading.Gain), least, distance + reach));
        if (Fixed.Abs(reading.ResidualQ8) > GateSigmas << 8)
        {
            return Verdict.Misfit;
        }

        long own = reading.Distance;
        long typical = Fixed.Quadrature(distance, spread);
        long slopeWidth = reading.Width * typical / own;
        if (reading.Width * 2 > own && slopeWidth > spread / 2)
        {
            Compare(reading, typical);
        }

        return Verdict.Curved;
    }

    public override void Weigh(Observation reading, ParticleCloud cloud, long blur)
    {
        long own = Fixed.Quadrature(reading.Width, reading.Slack);
        long trusted = Fixed.Min((own << 12) / reading.TrustQ12, Far);
        long width = Fixed.Max(trusted, blur);
        long usedQ12 = (trusted << 12) / width;
        reading.TrustQ12 = usedQ12 == 1 << 12 ? 0 : (reading.TrustQ12 * Fixed.Sqrt((1 << 24) - (usedQ12 * usedQ12))) >> 12;

        // Blur and slack do not grow with distance, so they straighten the curve.
        long sensorShareQ12 = usedQ12 * reading.Width / own;
        long bendQ8 = Fixed.Min((BendQ8(reading) * sensorShareQ12 * sensorShareQ12) >> 24, MostBendQ8);
        int anchor = (int)reading.Distance;
        long offsetQ8 = Fixed.Clamp(reading.ResidualQ8 * reading.Width / width, -MostResidualQ8, MostResidualQ8);
        long slope = ((long)anchor << 16) / width;
        long foot = (256 - bendQ8) * anchor;
        long ceilingQ8 = CeilingNats * ParticleCloud.NatQ8;
        long kneeQ16 = (2 * CeilingNats) << 16;

        int[] distances = cloud.Scratch;
        int[] costs = cloud.Cost;
        int least = int.MaxValue;
        int i = cloud.Count;
        while (i != 0)
        {
            i--;
            int distance = distances[i];
            long residualQ8 = offsetQ8 + (slope * (distance - anchor) / (foot + (bendQ8 * distance)));
            long squareQ16 = residualQ8 * residualQ8;
            int cost = costs[i] += (int)(ceilingQ8 * squareQ16 / (kneeQ16 + squareQ16));
            if (cost < least)
            {
                least = cost;
            }
        }

        cloud.LeastCost = least;
    }

    /// <summary>The bend of the residual at the distance of the last <see cref="SensorModel.Compare"/>.</summary>
    protected abstract long BendQ8(Observation reading);
}
