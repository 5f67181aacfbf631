using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>How far the target is from the sensor along an axis, plus the gain: one coordinate of a position fix.</summary>
internal sealed class PositionSensor(int noise, int axis, int trustQ12) : StateSensor(noise, trustQ12)
{
    private readonly long _cosQ15 = Trig.CosQ15(axis);
    private readonly long _sinQ15 = Trig.SinQ15(axis);

    public override long ResidualQ8(Measurement reading, long dx, long dy, long u, long v) =>
        (((((_cosQ15 * dx) + (_sinQ15 * dy)) >> 15) + reading.Gain - reading.Value) << 8) / Noise;

    protected override long WidthAt(long distance) => Noise;
}
