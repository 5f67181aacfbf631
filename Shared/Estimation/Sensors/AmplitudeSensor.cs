using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// An acoustic amplitude that falls as one over the distance (Hlinka V). Readings are in 256ths of the noise's standard
/// deviation, and a gain is a factor times 2^12.
/// </summary>
internal sealed class AmplitudeSensor : AnalogSensor
{
    /// <summary>The largest strength, which leaves room for the gain.</summary>
    public const long MaxStrength = 1L << 42;

    private readonly int _nearField;
    private readonly long _strength;

    /// <summary>The strength is the reading times the distance. Within the near field the amplitude stops growing.</summary>
    public AmplitudeSensor(int nearField, long strength, int trustQ12)
        : base(trustQ12)
    {
        _nearField = nearField;
        _strength = strength;
    }

    public override long DistanceOf(int value, int gain) =>
        value <= 0 ? Far : Fixed.Clamp(((_strength * gain) >> 12) / value, _nearField, Far);

    public override long Compare(Measurement reading, long distance)
    {
        Innovation innovation = reading.Innovation;
        if (distance < _nearField)
        {
            distance = _nearField;
        }

        long expected = Fixed.Clamp(((_strength * reading.Gain) >> 12) / distance, 1, Units.ReadingLimit);
        innovation.Distance = distance;
        innovation.ResidualQ8 = reading.Value - expected;
        return innovation.Width = Fixed.Clamp((distance << 8) / expected, 1, Far);
    }

    public override long Expect(Measurement reading, long distance)
    {
        reading.Value = 0;
        Compare(reading, distance);
        reading.Value = (int)-reading.Innovation.ResidualQ8;
        return -256;
    }

    protected override long BendQ8(Measurement reading) => 256;
}
