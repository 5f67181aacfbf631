using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>Roots, logarithms and exponentials: around every power of two, of either sign, and at random sizes.</summary>
internal sealed class FixedCase() : Case("numerics/fixed")
{
    private readonly SeededRandom _random = new(1);
    private int _wrongRoots;
    private int _wrongInverses;

    public override void Run()
    {
        Try(0);
        Try((1L << 62) - 1);
        for (int bits = 0; bits < 62; bits++)
        {
            for (long value = (1L << bits) - 1; value <= (1L << bits) + 1; value++)
            {
                Try(value);
                Try(-value);
            }

            for (int i = 0; i < 8; i++)
            {
                Try((((long)_random.Next() << 32) + _random.Next()) >> (63 - bits));
            }
        }

        Add(Fixed.LnQ16(long.MaxValue));
        Add(Fixed.LnQ16(long.MinValue));
        Add(Fixed.Exp(int.MaxValue, int.MaxValue));
        Add(Fixed.Exp(int.MaxValue, int.MinValue));
        Add(Fixed.Hypot(-1 << 30, 1 << 30, 1 << 30));
        Add(Fixed.Quadrature(1 << 28, 1 << 28));
    }

    protected override void Check()
    {
        Expect(_wrongRoots == 0, "exact roots");
        Expect(_wrongInverses == 0, "Exp to undo LnQ16");
    }

    private void Try(long value)
    {
        long root = Fixed.Sqrt(value);
        int logQ16 = Fixed.LnQ16(value);
        if (value > 0)
        {
            _wrongRoots += root * root <= value && (root + 1) * (root + 1) > value ? 0 : 1;
            _wrongInverses += Fixed.Abs(Fixed.Exp(1, logQ16) - value) <= 1 + (value >> 14) ? 0 : 1;
        }

        long small = value % (1 << 28);
        long other = _random.Next() >> 4;
        Add(root);
        Add(logQ16);
        Add(Fixed.Exp(_random.Below(1L << 33) >> 2, (int)(value % (50 << 16))));
        Add(Fixed.Hypot(small, other, root >> 2));
        Add(Fixed.Quadrature(Fixed.Abs(small), Fixed.Abs(other)));
        Add(Fixed.Clamp(value, Fixed.Min(small, other), Fixed.Max(small, other)));
    }
}
