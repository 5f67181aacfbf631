namespace NanoMote.Coding;

/// <summary>
/// A sensor's reading for one step, packed in a <c>long</c> because the mote has no structs: a value in the sensor's quanta,
/// and how long before the end of the step it held, in 256ths of a step.
/// </summary>
internal static class Sample
{
    /// <summary>The sensor read nothing.</summary>
    public const long None = long.MinValue;

    public const int MaxValue = 1 << 28;

    private const int ValueOrder = 11;

    public static long Of(int value, int ageQ8) => ((long)value << 8) + ageQ8;

    public static int Value(long sample) => (int)(sample >> 8);

    public static int AgeQ8(long sample) => unchecked((int)sample) & 255;

    public static void Write(BitWriter bits, long sample)
    {
        int ageQ8 = AgeQ8(sample);
        bits.Write(ageQ8 == 0 ? 0 : 256 + ageQ8, ageQ8 == 0 ? 1 : 9);
        bits.WriteSigned(Value(sample), ValueOrder);
    }

    public static long Read(BitReader bits)
    {
        // The age's flag and the value's first bits come in one read, since most samples have no age.
        const int FirstBits = ValueOrder + 1;
        int first = bits.Read(1 + FirstBits);
        int ageQ8 = 0;
        if (first >= 1 << FirstBits)
        {
            first = (first << 8) | bits.Read(8);
            ageQ8 = (first >> FirstBits) & 255;
            first &= (1 << FirstBits) - 1;
        }

        int count = bits.FinishCount(first, ValueOrder, 2 * MaxValue);
        return ((long)((count >> 1) ^ -(count & 1)) << 8) + ageQ8;
    }
}
