using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Library;

/// <summary>A fixed place from which the target is measured.</summary>
public abstract class Anchor
{
    internal readonly int XMm;
    internal readonly int YMm;
    internal readonly int HeightMm;

    private protected const int FullTrustQ12 = 1 << 12;

    private protected Anchor(int xMm, int yMm, int heightMm)
    {
        XMm = Checked.Within(xMm, -Checked.MostMm, Checked.MostMm, nameof(xMm));
        YMm = Checked.Within(yMm, -Checked.MostMm, Checked.MostMm, nameof(yMm));
        HeightMm = (int)Fixed.Abs(Checked.Within(heightMm, -Checked.MostMm, Checked.MostMm, nameof(heightMm)));
    }

    internal abstract SensorModel CreateModel(Ruler ruler);

    /// <summary>A reading in the unit of the model.</summary>
    internal abstract long Counts(int thousandths, Ruler ruler);
}

/// <summary>An anchor whose readings are distances in millimetres, as from ultrasound or ultra-wideband.</summary>
public sealed class RangeAnchor : Anchor
{
    private readonly int _noiseMm;

    /// <summary>Describes the anchor.</summary>
    /// <param name="xMm">Its x, within 50 km of zero.</param>
    /// <param name="yMm">Its y.</param>
    /// <param name="heightMm">How far it is above or below the target.</param>
    /// <param name="noiseMm">The standard deviation of a reading; at least 1.</param>
    /// <exception cref="System.ArgumentOutOfRangeException">The argument that it names is out of range.</exception>
    public RangeAnchor(int xMm, int yMm, int heightMm, int noiseMm)
        : base(xMm, yMm, heightMm)
    {
        _noiseMm = Checked.Within(noiseMm, 1, Checked.MostMm, nameof(noiseMm));
    }

    internal override SensorModel CreateModel(Ruler ruler) => new RangeSensor(1 << 20, ruler.Resolved(_noiseMm), 0, FullTrustQ12);

    internal override long Counts(int thousandths, Ruler ruler) => ruler.Length(thousandths);
}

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

    internal override SensorModel CreateModel(Ruler ruler)
    {
        int nearField = ruler.Resolved(NearFieldMm);
        long lossQ8 = LossPerNatQ8 * _exponentMilli / 1000;
        long nearGain = (lossQ8 * (Fixed.LnQ16(ruler.Length(1000)) - Fixed.LnQ16(nearField))) >> 24;
        return new RssSensor(
            nearField, (int)(Counts(_powerMilliDbm, ruler) + nearGain), (int)lossQ8, (int)Counts(_noiseMilliDb, ruler),
                FullTrustQ12);
    }

    internal override long Counts(int thousandths, Ruler ruler) => (long)thousandths * CountsPerDb / 1000;
}
