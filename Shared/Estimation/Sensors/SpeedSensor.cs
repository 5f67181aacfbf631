using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>The target's speed, plus the gain, in lengths a step (Vemula 9.2c).</summary>
internal sealed class SpeedSensor(int noise, int trustQ12) : StateSensor(noise, trustQ12)
{
    public override long ResidualQ8(Measurement reading, long dx, long dy, long u, long v) =>
        ((Fixed.Hypot(u, v, 0) + reading.Gain - reading.Value) << 8) / Noise;

    public override int Evidence(int value) => 0;

    protected override long WidthAt(long distance) => Far;
}
