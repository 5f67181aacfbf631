using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>Signal strength that falls with the logarithm of distance. Readings and gains are in 256ths of a dB.</summary>
internal sealed class RssSensor : AnalogSensor
{
    private readonly int _nearField;
    private readonly int _nearLogQ16;
    private readonly int _nearPower;
    private readonly long _lossPerNatQ8;
    private readonly long _noise;

    /// <summary>
    /// Within the near field the power stays at the near power. The loss is that over a factor e in distance, and the noise is a
    /// standard deviation.
    /// </summary>
    public RssSensor(int nearField, int nearPower, int lossPerNatQ8, int noise, int trustQ12)
        : base(trustQ12)
    {
        _nearField = nearField;
        _nearLogQ16 = Fixed.LnQ16(nearField);
        _nearPower = nearPower;
        _lossPerNatQ8 = lossPerNatQ8;
        _noise = noise;
    }

    public override long DistanceOf(int value, int gain)
    {
        long logQ16 = ((long)(_nearPower + gain - value) << 24) / _lossPerNatQ8;
        return Fixed.Min(Fixed.Exp(_nearField, (int)Fixed.Clamp(logQ16, 0, 20 << 16)), Far);
    }

    public override long Compare(Measurement reading, long distance)
    {
        Innovation innovation = reading.Innovation;
        if (distance < _nearField)
        {
            distance = _nearField;
        }

        long loss = (_lossPerNatQ8 * (Fixed.LnQ16(distance) - _nearLogQ16)) >> 24;
        innovation.Distance = distance;
        innovation.ResidualQ8 = ((loss + (reading.Value - reading.Gain - _nearPower)) << 8) / _noise;
        return innovation.Width = Fixed.Clamp(((distance * _noise) << 8) / _lossPerNatQ8, 1, Far);
    }

    public override long Expect(Measurement reading, long distance)
    {
        reading.Value = 0;
        Compare(reading, distance);
        reading.Value = (int)((-reading.Innovation.ResidualQ8 * _noise) >> 8);
        return -_noise;
    }

    protected override long BendQ8(Measurement reading) => 128;
}
