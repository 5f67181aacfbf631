using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>A sensor whose reading is a smooth function of distance, plus noise.</summary>
internal abstract class AnalogSensor(int trustQ12) : SensorModel(trustQ12, true)
{
    private const long MaxResidualQ8 = 1 << 16;

    public override int Evidence(int value) => 1;

    public override GateResult Gate(Measurement reading, long dx, long dy, long distance, long spread)
    {
        Innovation innovation = reading.Innovation;
        // The gate is at the cloud's most favourable distance. A weak reading is then expanded about a typical particle's
        // distance, and an informative one about its own.
        long reach = GateSigmas * (spread + reading.Slack);
        long min = Fixed.Max(distance - reach, reading.Height + 1);
        Compare(reading, Fixed.Clamp(DistanceOf(reading.Value, reading.Gain), min, distance + reach));
        if (Fixed.Abs(innovation.ResidualQ8) > GateSigmas << 8)
        {
            return GateResult.Outlier;
        }

        long own = innovation.Distance;
        long typical = Fixed.Quadrature(distance, spread);
        long slopeWidth = innovation.Width * typical / own;
        if (innovation.Width * 2 > own && slopeWidth > spread / 2)
        {
            Compare(reading, typical);
        }

        return GateResult.Nonlinear;
    }

    public override void Weigh(Measurement reading, ParticleCloud cloud, long blur, Ring ring)
    {
        Innovation innovation = reading.Innovation;
        long own = Fixed.Quadrature(innovation.Width, reading.Slack);
        long trusted = Fixed.Min((own << 12) / innovation.TrustQ12, Far);
        long width = Fixed.Max(trusted, blur);
        long usedQ12 = (trusted << 12) / width;
        innovation.TrustQ12 = usedQ12 == 1 << 12 ? 0 : (innovation.TrustQ12 * Fixed.Sqrt((1 << 24) - (usedQ12 * usedQ12))) >> 12;

        // Blur and slack do not grow with distance, so they straighten the curve.
        long sensorShareQ12 = usedQ12 * innovation.Width / own;
        long bendQ8 = (BendQ8(reading) * sensorShareQ12 * sensorShareQ12) >> 24;

        // A ring's residual levels off at a few times its pivot distance, so the pivot stays clear of the blur.
        long pivot = Fixed.Max(innovation.Distance, width > own ? (3 * blur) >> 1 : 0);
        long residualQ8 = ((innovation.ResidualQ8 * innovation.Width) + ((pivot - innovation.Distance) << 8)) / width;
        ring.Set(reading.Height, pivot, Fixed.Clamp(residualQ8, -MaxResidualQ8, MaxResidualQ8), width, bendQ8);

        long limitQ8 = ring.LimitQ8;
        long dropQ8 = ring.DropQ8;
        long lift = ring.Lift;
        long scale = ring.Scale;
        long kneeQ16 = (2 * FilterTuning.CeilingNats) << 16;
        long reward = kneeQ16 * (FilterTuning.CeilingNats * ParticleCloud.NatQ8);
        int x = reading.X;
        int y = reading.Y;
        int[] xs = cloud.X;
        int[] ys = cloud.Y;
        int[] negLogs = cloud.NegLogWeight;
        int min = int.MaxValue;
        int i = cloud.Count;
        while (i != 0)
        {
            // negLog += ceiling r^2 / (2 ceiling + r^2), less a constant: r^2 / 2 near zero, and the ceiling far off
            long dx = xs[--i] - x;
            long dy = ys[i] - y;
            long residual = limitQ8 - (dropQ8 / (((dx * dx) + (dy * dy) + lift) / scale));
            int negLog = negLogs[i] - (int)(reward / (kneeQ16 + (residual * residual)));
            negLogs[i] = negLog;
            if (negLog < min)
            {
                min = negLog;
            }
        }

        cloud.MinNegLogWeight = min;
    }

    /// <summary>The bend of the residual at the distance of the last <see cref="SensorModel.Compare"/>.</summary>
    protected abstract long BendQ8(Measurement reading);
}
