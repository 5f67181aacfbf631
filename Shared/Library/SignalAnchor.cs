using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Library;

/// <summary>An anchor whose readings are signal strengths in thousandths of a dBm, as from BLE or Wi-Fi.</summary>
public sealed class SignalAnchor : Anchor
{
    private const int NearFieldMm = 50;
    private const int CountsPerDb = 256;

    // 10 / ln 10, in counts and Q8: the loss over a factor e in distance, for an exponent of 1.
    private const long LossPerNatQ8 = 284_619;

    private readonly int _powerMilliDbm;
    private readonly int _exponentMilli;
    private readonly int _noiseMilliDb;

    /// <summary>Describes the anchor.</summary>
    /// <param name="xMm">Its x, within 50 km of zero.</param>
    /// <param name="yMm">Its y.</param>
    /// <param name="heightMm">How far it is above or below the target.</param>
    /// <param name="powerMilliDbm">The reading at one metre, within 200 dBm of zero.</param>
    /// <param name="exponentMilli">The path-loss exponent in thousandths, from 500 to 10,000; 2,000 in free space.</param>
    /// <param name="noiseMilliDb">The standard deviation of a reading, from 20 to 100,000.</param>
    /// <exception cref="System.ArgumentOutOfRangeException">The argument that it names is out of range.</exception>
    public SignalAnchor(int xMm, int yMm, int heightMm, int powerMilliDbm, int exponentMilli, int noiseMilliDb)
        : base(xMm, yMm, heightMm)
    {
        _powerMilliDbm = Checked.Within(powerMilliDbm, -200_000, 200_000, nameof(powerMilliDbm));
        _exponentMilli = Checked.Within(exponentMilli, 500, 10_000, nameof(exponentMilli));
        _noiseMilliDb = Checked.Within(noiseMilliDb, 20, 100_000, nameof(noiseMilliDb));
    }

    internal override SensorModel CreateModel(UnitConverter converter)
    {
        int nearField = converter.Resolved(NearFieldMm);
        long lossQ8 = LossPerNatQ8 * _exponentMilli / 1000;
        long nearGain = (lossQ8 * (Fixed.LnQ16(converter.Length(1000)) - Fixed.LnQ16(nearField))) >> 24;
        return new RssSensor(
            nearField, (int)(Counts(_powerMilliDbm, converter) + nearGain), (int)lossQ8, (int)Counts(_noiseMilliDb, converter),
            FullTrustQ12);
    }

    internal override long Counts(int thousandths, UnitConverter converter) => (long)thousandths * CountsPerDb / 1000;
}
