using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// An ultrasonic or other range: scale times distance plus the gain, all lengths, with additive noise and noise in
/// proportion to the distance (Ing 4.5).
/// </summary>
internal sealed class RangeSensor : AnalogSensor
{
    private readonly long _scaleQ20;
    private readonly long _noise;
    private readonly long _proportionalQ16;

    public RangeSensor(int scaleQ20, int noise, int proportionalQ16, int trustQ12)
        : base(trustQ12)
    {
        _scaleQ20 = scaleQ20;

        // A width below the finest length would let the square of an absurd reading's residual overflow.
        _noise = Fixed.Max(noise, (Units.Finest * _scaleQ20) >> 20);
        _proportionalQ16 = proportionalQ16;
    }

    public override long DistanceOf(int value, int gain) => Fixed.Clamp(((long)(value - gain) << 20) / _scaleQ20, 1, Far);

    public override long Compare(Measurement reading, long distance)
    {
        Innovation innovation = reading.Innovation;
        long noise = Fixed.Quadrature(_noise, (_proportionalQ16 * distance) >> 16);
        innovation.Distance = distance;
        innovation.ResidualQ8 = ((((distance * _scaleQ20) >> 20) + (reading.Gain - reading.Value)) << 8) / noise;
        return innovation.Width = (noise << 20) / _scaleQ20;
    }

    public override long Expect(Measurement reading, long distance)
    {
        long noise = Fixed.Quadrature(_noise, (_proportionalQ16 * distance) >> 16);
        reading.Value = (int)(((distance * _scaleQ20) >> 20) + reading.Gain);
        reading.Innovation.Width = (noise << 20) / _scaleQ20;
        return noise;
    }

    protected override long BendQ8(Measurement reading)
    {
        long proportional = (_proportionalQ16 * reading.Innovation.Distance) >> 16;
        long shareQ8 = (proportional << 8) / Fixed.Quadrature(_noise, proportional);
        return (shareQ8 * shareQ8) >> 8;
    }
}
