using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Library;

/// <summary>A fixed position from which the target is measured.</summary>
public abstract class Anchor
{
    internal readonly int XMm;
    internal readonly int YMm;
    internal readonly int HeightMm;

    private protected const int FullTrustQ12 = 1 << 12;

    private protected Anchor(int xMm, int yMm, int heightMm)
    {
        XMm = Checked.Within(xMm, -Checked.MaxMm, Checked.MaxMm, nameof(xMm));
        YMm = Checked.Within(yMm, -Checked.MaxMm, Checked.MaxMm, nameof(yMm));
        HeightMm = (int)Fixed.Abs(Checked.Within(heightMm, -Checked.MaxMm, Checked.MaxMm, nameof(heightMm)));
    }

    internal abstract SensorModel CreateModel(UnitConverter converter);

    /// <summary>A reading in the unit of the model.</summary>
    internal abstract long Counts(int thousandths, UnitConverter converter);
}
