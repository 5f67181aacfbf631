namespace NanoMote.Numerics;

/// <summary>
/// Roots, logarithms and exponentials on integers. A name that ends in Q16 holds its value times 2^16.
/// Every platform computes the same bits.
/// </summary>
internal static class Fixed
{
    private const long Ln2Q30 = 744261118;
    private const long Root2Q30 = 1518500250;
    private const long OneQ30 = 1L << 30;

    /// <summary>The square root, rounded down. Exact from 0 to 2^62 - 1; a negative value gives 0.</summary>
    public static int Sqrt(long value)
    {
        if (value <= 0)
        {
            return 0;
        }

        // Strip pairs of bits until 0 to 255 is left, guess from that, and finish by Newton's method.
        long top = value;
        long root = 1;
        if (top >= 1L << 32)
        {
            top >>= 32;
            root = 1 << 16;
        }

        if (top >= 1 << 16)
        {
            top >>= 16;
            root <<= 8;
        }

        if (top >= 1 << 8)
        {
            top >>= 8;
            root <<= 4;
        }

        root = (root * ((30 * top) + 138) / (top + 128)) + 1;
        root = (root + (value / root)) >> 1;
        root = (root + (value / root)) >> 1;
        root = (root + (value / root)) >> 1;
        while (root > value / root)
        {
            root = (root + (value / root)) >> 1;
        }

        return (int)root;
    }

    /// <summary>
    /// The length of a vector, at least 1, in half the instructions of <see cref="Sqrt"/>. For components up to
    /// 2^30 in size, <paramref name="z"/> not negative, it is within 1 plus a millionth of the length.
    /// </summary>
    public static long Hypot(long x, long y, long z)
    {
        long square = (x * x) + (y * y) + (z * z) + 1;
        long length = ((((x < 0 ? -x : x) + (y < 0 ? -y : y) + z) * 25) >> 5) + 1;
        length = (length + (square / length)) >> 1;
        length = (length + (square / length)) >> 1;
        return (length + (square / length)) >> 1;
    }

    /// <summary>The size of a sum of two noises, sqrt(a^2 + b^2), within 1 plus 1.5 %. Both from 0 to 2^28.</summary>
    public static long Quadrature(long a, long b) => a + b - (a * b * 75 / (((a + b) << 6) + 1));

    /// <summary>The natural logarithm, within 0.00001, of any positive value; anything less gives 0.</summary>
    public static int LnQ16(long value)
    {
        if (value <= 1)
        {
            return 0;
        }

        // value = mantissa * 2^exponent, with the mantissa in [1, 2).
        int exponent = 0;
        long top = value;
        if (top >= 1L << 32)
        {
            top >>= 32;
            exponent = 32;
        }

        if (top >= 1 << 16)
        {
            top >>= 16;
            exponent += 16;
        }

        int rest = (int)top;
        if (rest >= 1 << 8)
        {
            rest >>= 8;
            exponent += 8;
        }

        if (rest >= 1 << 4)
        {
            rest >>= 4;
            exponent += 4;
        }

        exponent += rest >= 4 ? (rest >= 8 ? 3 : 2) : rest >> 1;
        long mantissaQ30 = exponent > 30 ? value >> (exponent - 30) : value << (30 - exponent);

        // ln m = ln sqrt 2 + 2 atanh z, where z = (m - sqrt 2) / (m + sqrt 2).
        long zQ30 = ((mantissaQ30 - Root2Q30) << 30) / (mantissaQ30 + Root2Q30);
        long squareQ30 = (zQ30 * zQ30) >> 30;
        long seriesQ30 = (zQ30 * (OneQ30 + ((squareQ30 * ((OneQ30 / 3) + (squareQ30 / 5))) >> 30))) >> 29;
        return (int)((seriesQ30 + (exponent * Ln2Q30) + ((Ln2Q30 / 2) + (1 << 13))) >> 14);
    }

    /// <summary>
    /// <paramref name="scale"/> times e^x, within 1 plus a millionth, for a scale from 0 to 2^31 and any x.
    /// Results past 2^62 give 2^62.
    /// </summary>
    public static long Exp(long scale, int xQ16)
    {
        // e^x = 2^whole * e^rest, with the rest within half of ln 2.
        long xQ30 = (long)xQ16 << 14;
        int whole = (int)((xQ30 + (xQ30 < 0 ? -Ln2Q30 / 2 : Ln2Q30 / 2)) / Ln2Q30);
        long restQ30 = xQ30 - (whole * Ln2Q30);
        long powerQ30 = OneQ30;
        for (int term = 6; term > 0; term--)
        {
            powerQ30 = OneQ30 + (((powerQ30 * restQ30) >> 30) / term);
        }

        long product = scale * powerQ30;
        int shift = whole - 30;
        if (shift <= 0)
        {
            return shift < -62 ? 0 : product >> -shift;
        }

        return product != 0 && (shift > 61 || product >= (1L << 62) >> shift) ? 1L << 62 : product << shift;
    }

    public static long Clamp(long value, long min, long max) => value < min ? min : value > max ? max : value;

    public static long Abs(long value) => value < 0 ? -value : value;

    public static long Min(long a, long b) => a < b ? a : b;

    public static long Max(long a, long b) => a > b ? a : b;
}
