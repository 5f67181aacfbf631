using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// A sensor whose reading depends on more than the distance. It is never taken as linear, and sets no bound on where to search.
/// </summary>
internal abstract class StateSensor(int noise, int trustQ12) : SensorModel(trustQ12, false)
{
    private const long CeilingQ8 = FilterTuning.CeilingNats * ParticleCloud.NatQ8;

    /// <summary>The noise's standard deviation, in the reading's unit.</summary>
    protected readonly long Noise = noise;

    public override bool IsGraded => true;

    /// <summary>The residual, in standard deviations, of a target at an offset from the sensor and with a velocity.</summary>
    public abstract long ResidualQ8(Measurement reading, long dx, long dy, long u, long v);

    public override long DistanceOf(int value, int gain) => Far;

    /// <summary>Two lines cross in a point.</summary>
    public override int Evidence(int value) => 2;

    public override long Compare(Measurement reading, long distance)
    {
        Innovation innovation = reading.Innovation;
        innovation.Distance = distance;
        innovation.ResidualQ8 = 0;
        return innovation.Width = WidthAt(distance);
    }

    /// <summary>A distance foretells nothing of the value, so the protocols that code readings refuse these sensors.</summary>
    public override long Expect(Measurement reading, long distance)
    {
        reading.Value = 0;
        Compare(reading, distance);
        return Noise;
    }

    public override GateResult Gate(Measurement reading, long dx, long dy, long distance, long spread)
    {
        long width = Compare(reading, Fixed.Quadrature(distance, spread));
        long off = (Fixed.Min(Fixed.Abs(ResidualQ8(reading, dx, dy, 0, 0)), int.MaxValue) * width) >> 8;
        return width < Far && off > GateSigmas * Fixed.Quadrature(width + reading.Slack, 3 * spread / 2)
            ? GateResult.Outlier
            : GateResult.Nonlinear;
    }

    public override void Weigh(Measurement reading, ParticleCloud cloud, long blur, Ring ring)
    {
        Innovation innovation = reading.Innovation;
        long trusted = (Fixed.Quadrature(innovation.Width, reading.Slack) << 12) / innovation.TrustQ12;
        long shareQ16 = (innovation.Width << 16) / Fixed.Max(trusted, blur);
        long usedQ12 = (trusted << 12) / Fixed.Max(trusted, blur);
        innovation.TrustQ12 = (innovation.TrustQ12 * Fixed.Sqrt((1 << 24) - (usedQ12 * usedQ12))) >> 12;

        int[] negLogs = cloud.NegLogWeight;
        int min = int.MaxValue;
        for (int i = 0; i < negLogs.Length; i++)
        {
            long residualQ8 =
                (ResidualQ8(reading, cloud.X[i] - reading.X, cloud.Y[i] - reading.Y, cloud.U[i], cloud.V[i]) * shareQ16) >> 16;
            int negLog = negLogs[i] += (int)(residualQ8 > CeilingQ8 || residualQ8 < -CeilingQ8
                ? CeilingQ8
                : Fixed.Min((residualQ8 * residualQ8) >> 9, CeilingQ8));
            min = negLog < min ? negLog : min;
        }

        cloud.MinNegLogWeight = min;
    }

    /// <summary>
    /// The change of position that moves the reading by one standard deviation, from 1 to <see cref="SensorModel.Far"/>.
    /// </summary>
    protected abstract long WidthAt(long distance);
}
