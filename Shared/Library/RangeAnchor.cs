using NanoMote.Estimation;

namespace NanoMote.Library;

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
        _noiseMm = Checked.Within(noiseMm, 1, Checked.MaxMm, nameof(noiseMm));
    }

    internal override SensorModel CreateModel(UnitConverter converter) =>
        new RangeSensor(1 << 20, converter.Resolved(_noiseMm), 0, FullTrustQ12);

    internal override long Counts(int thousandths, UnitConverter converter) => converter.Length(thousandths);
}
