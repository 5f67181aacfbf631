using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>Finds a reading's residual for each particle, with that particle's values of the unknown constants.</summary>
internal sealed class Residuals(ParticleCloud cloud, Estimate moments, Unknowns unknowns)
{
    /// <summary>The largest size of a residual: 1,024 standard deviations.</summary>
    public const int MaxQ8 = 1 << 18;

    // A ring is a straight line across a cloud this many spreads away, if it also leaves its tangent by under 1/16 width.
    private const int FarSpreads = 8;

    private readonly ParticleCloud _cloud = cloud;
    private readonly Estimate _moments = moments;
    private readonly Unknowns _unknowns = unknowns;

    /// <summary>
    /// The reading's residual for a target at the cloud's mean. It also sets the reading's width and distance there.
    /// </summary>
    public long AtMeanQ8(Measurement reading)
    {
        long dx = _moments.X - reading.X;
        long dy = _moments.Y - reading.Y;
        reading.Model.Compare(reading, Fixed.Hypot(dx, dy, reading.Height));
        return reading.Model is StateSensor state
            ? state.ResidualQ8(reading, dx, dy, _moments.U, _moments.V)
            : reading.Innovation.ResidualQ8;
    }

    /// <summary>
    /// Makes a reading hold for the unknowns' means, with slack for their spreads, so that code which knows nothing of them can
    /// gate it. <see cref="Shift"/> takes the move back.
    /// </summary>
    public void Presume(Measurement reading)
    {
        long slack = reading.Slack;
        if (_unknowns.GainOf(reading) is { } gain)
        {
            gain.IsInUse = true;
            _unknowns.SetGain(reading, gain.Mean + gain.Spread);
            long raisedQ8 = AtMeanQ8(reading);
            _unknowns.SetGain(reading, gain.Mean);

            // Twice the spread, because the error is common to all the readings, whose NIS is summed as if it were not.
            slack += (Fixed.Min(Fixed.Abs(AtMeanQ8(reading) - raisedQ8), int.MaxValue) * reading.Innovation.Width) >> 7;
        }

        if (_unknowns.OffsetOf(reading) is { } offset)
        {
            offset.IsInUse = true;
            slack += (offset.Spread * Fixed.Hypot(_moments.U, _moments.V, Fixed.Sqrt(_moments.VarVelocity))) >> 16;
            Shift(reading, 1);
        }

        reading.Slack = (int)Fixed.Min(slack, Units.Span);
    }

    /// <summary>Moves a sensor by as much as the target moves in its mean clock offset, forwards for 1 and back for -1.</summary>
    public void Shift(Measurement reading, int direction)
    {
        if (_unknowns.OffsetOf(reading) is { } offset)
        {
            reading.X += direction * (int)(((long)offset.Mean * _moments.U) >> 16);
            reading.Y += direction * (int)(((long)offset.Mean * _moments.V) >> 16);
        }
    }

    /// <summary>
    /// Writes into the cloud's scratch the residual of each particle, where it would be after a time at its velocity.
    /// </summary>
    public void Find(Measurement reading, int leadQ16, long spread)
    {
        Innovation innovation = reading.Innovation;
        Unknown? gain = _unknowns.GainOf(reading);
        Unknown? offset = _unknowns.OffsetOf(reading);
        if (gain == null && offset == null && reading.Model.IsSmooth)
        {
            long meanQ8 = AtMeanQ8(reading), distance = innovation.Distance;
            if (distance > FarSpreads * spread && distance * innovation.Width > FarSpreads * spread * spread)
            {
                FindLinear(reading, leadQ16, meanQ8);
                return;
            }
        }

        SensorModel model = reading.Model;
        StateSensor? state = model as StateSensor;
        int x = reading.X, y = reading.Y, height = reading.Height;
        int[] xs = _cloud.X, ys = _cloud.Y, us = _cloud.U, vs = _cloud.V, result = _cloud.Scratch;
        for (int i = 0; i < result.Length; i++)
        {
            long dx = xs[i] - x;
            long dy = ys[i] - y;
            if (leadQ16 != 0)
            {
                long timeQ16 = offset == null ? leadQ16 : leadQ16 - offset.Values[i];
                dx += (timeQ16 * us[i]) >> 16;
                dy += (timeQ16 * vs[i]) >> 16;
            }
            else if (offset != null)
            {
                dx -= ((long)offset.Values[i] * (xs[i] - _unknowns.FromX[i])) >> 16;
                dy -= ((long)offset.Values[i] * (ys[i] - _unknowns.FromY[i])) >> 16;
            }

            if (gain != null)
            {
                _unknowns.SetGain(reading, gain.Values[i]);
            }

            long residualQ8;
            if (state == null)
            {
                model.Compare(reading, Fixed.Hypot(dx, dy, height));
                residualQ8 = innovation.ResidualQ8;
            }
            else
            {
                residualQ8 = state.ResidualQ8(reading, dx, dy, us[i], vs[i]);
            }

            result[i] = residualQ8 > MaxQ8 ? MaxQ8 : residualQ8 < -MaxQ8 ? -MaxQ8 : (int)residualQ8;
        }
    }

    private void FindLinear(Measurement reading, int leadQ16, long meanQ8)
    {
        Innovation innovation = reading.Innovation;
        // r = r(mean) + e' (p + t u - mean) / width, with e the direction from the sensor
        long alongX = ((((long)_moments.X - reading.X) << 32) / innovation.Distance) / innovation.Width;
        long alongY = ((((long)_moments.Y - reading.Y) << 32) / innovation.Distance) / innovation.Width;
        long byU = (alongX * leadQ16) >> 16;
        long byV = (alongY * leadQ16) >> 16;
        long rest = (Fixed.Clamp(meanQ8, -int.MaxValue, int.MaxValue) << 24) - (alongX * _moments.X) - (alongY * _moments.Y);
        int[] xs = _cloud.X, ys = _cloud.Y, us = _cloud.U, vs = _cloud.V, result = _cloud.Scratch;
        for (int i = 0; i < result.Length; i++)
        {
            long residualQ8 = ((alongX * xs[i]) + (alongY * ys[i]) + (byU * us[i]) + (byV * vs[i]) + rest) >> 24;
            result[i] = residualQ8 > MaxQ8 ? MaxQ8 : residualQ8 < -MaxQ8 ? -MaxQ8 : (int)residualQ8;
        }
    }
}
