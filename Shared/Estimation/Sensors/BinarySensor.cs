using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// A detector that reads 1 within a soft-edged radius and 0 outside, with misses and false alarms. The gain is a length.
/// </summary>
internal sealed class BinarySensor : SensorModel
{
    /// <summary>Likelihoods are tabled in quarters of the edge's standard deviation, to this many either way.</summary>
    public const int Middle = 16;

    private readonly int[] _detectedNegLogs = new int[2 * Middle];
    private readonly int[] _silentNegLogs = new int[2 * Middle];
    private readonly int _radius;
    private readonly int _edge;

    public BinarySensor(int radius, int edge, int detectionQ16, int falseAlarmQ16, int trustQ12)
        : base(trustQ12, false)
    {
        _radius = radius;
        _edge = edge;
        int certainQ16 = Fixed.LnQ16(1 << 16);
        long weightQ12 = ((long)trustQ12 * trustQ12) >> 12;
        for (int k = 0; k < 2 * Middle; k++)
        {
            long insideQ24 = Normal.TailQ24(((k - Middle) << 10) + 512);
            long chanceQ16 = falseAlarmQ16 + (((detectionQ16 - falseAlarmQ16) * insideQ24) >> 24);
            _detectedNegLogs[k] = (int)((weightQ12 * (certainQ16 - Fixed.LnQ16(chanceQ16))) >> 20);
            _silentNegLogs[k] = (int)((weightQ12 * (certainQ16 - Fixed.LnQ16((1 << 16) - chanceQ16))) >> 20);
        }
    }

    /// <summary>A reading's negative log-likelihood, from well inside the radius to well outside it.</summary>
    public int[] CostsOf(int value) => value == 0 ? _silentNegLogs : _detectedNegLogs;

    /// <summary>A reading's least negative log-likelihood within <paramref name="leeway"/> of a distance.</summary>
    public int MinNegLogQ8(Measurement reading, long distance, long leeway)
    {
        long beyond = distance - _radius - reading.Gain + (reading.Value == 0 ? leeway : -leeway);
        return CostsOf(reading.Value)[(int)Fixed.Clamp(((beyond << 2) + ((long)Middle * _edge)) / _edge, 0, (2 * Middle) - 1)];
    }

    public override long DistanceOf(int value, int gain) => value == 0 ? Far : Fixed.Clamp(_radius + gain, 1, Far);

    public override long Compare(Measurement reading, long distance)
    {
        Innovation innovation = reading.Innovation;
        innovation.Distance = distance;
        innovation.ResidualQ8 = ((distance - _radius - reading.Gain) << 8) / _edge;
        return innovation.Width = reading.Slack == 0 ? _edge : Fixed.Quadrature(_edge, reading.Slack);
    }

    public override long Expect(Measurement reading, long distance)
    {
        reading.Value = distance < _radius + reading.Gain ? 1 : 0;
        reading.Innovation.Width = _edge;
        return -1;
    }

    public override int Evidence(int value) => value == 0 ? 0 : FixEvidence;

    public override GateResult Gate(Measurement reading, long dx, long dy, long distance, long spread)
    {
        Innovation innovation = reading.Innovation;
        if (Fixed.Abs(distance - _radius - reading.Gain) < 3 * (spread + innovation.Width))
        {
            return GateResult.Nonlinear;
        }

        return (innovation.ResidualQ8 > 0) == (reading.Value == 0) ? GateResult.Neutral : GateResult.Outlier;
    }

    public override void Weigh(Measurement reading, ParticleCloud cloud, long blur, Ring ring)
    {
        Innovation innovation = reading.Innovation;
        // A narrow edge would leave too few particles to tell the cloud's shape, so it is blurred, and used in one stage.
        // The blur stays small beside the radius, or a wide cloud would learn nothing from a detection.
        long width = Fixed.Max(innovation.Width, Fixed.Min(blur, _radius >> 3));
        innovation.TrustQ12 = 0;
        ring.Set(reading.Height, DistanceOf(1, reading.Gain), Middle << 6, width, 0);
        long limitQ8 = ring.LimitQ8;
        long dropQ8 = ring.DropQ8;
        long lift = ring.Lift;
        long scale = ring.Scale;
        int x = reading.X;
        int y = reading.Y;
        int[] table = CostsOf(reading.Value);
        int[] xs = cloud.X;
        int[] ys = cloud.Y;
        int[] negLogs = cloud.NegLogWeight;
        int min = int.MaxValue;
        int i = cloud.Count;
        while (i != 0)
        {
            long dx = xs[--i] - x;
            long dy = ys[i] - y;
            int k = (int)(limitQ8 - (dropQ8 / (((dx * dx) + (dy * dy) + lift) / scale))) >> 6;
            int negLog = negLogs[i] += table[k < 0 ? 0 : k < 2 * Middle ? k : (2 * Middle) - 1];
            if (negLog < min)
            {
                min = negLog;
            }
        }

        cloud.MinNegLogWeight = min;
    }
}
