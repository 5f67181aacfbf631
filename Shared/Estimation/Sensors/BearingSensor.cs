using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>The direction from the sensor to the target, plus the gain, in <see cref="Trig"/>'s unit (Vemula 7.15).</summary>
internal sealed class BearingSensor(int noise, int trustQ12) : StateSensor(noise, trustQ12)
{
    private const int HalfTurn = Trig.Turn / 2;

    public override long ResidualQ8(Measurement reading, long dx, long dy, long u, long v) =>
        ((((Trig.Atan2(dy, dx) + reading.Gain - reading.Value + HalfTurn) & (Trig.Turn - 1)) - HalfTurn) << 8) / Noise;

    protected override long WidthAt(long distance) => Fixed.Clamp(distance * Noise / Trig.Radian, 1, Far);
}
