namespace NanoMote.Estimation;

/// <summary>
/// Strides of an additive sequence that fills up to four dimensions evenly: the first four inverse powers of the root
/// of x^5 = x + 1, times 2^32. From a random start, its upper bits serve as draws with far less sampling error.
/// </summary>
internal static class Lattice
{
    public const int First = unchecked((int)0xDB4F0B91);
    public const int Second = unchecked((int)0xBBE05633);
    public const int Third = unchecked((int)0xA0F2EC75);
    public const int Fourth = unchecked((int)0x89E18285);

    /// <summary>Sixteen good strides for one dimension: fractions whose continued fractions repeat terms from 1 to 3.</summary>
    public static readonly int[] Strides =
    {
        0x61C88647, 0x6A09E669, 0x4D82B447, 0x4498517B, 0x356E28DD, 0x5DB3D743, 0x6FBDEB15, 0x4385F261,
        0x4A7E9CB9, 0x6B3A7C53, 0x477C52E3, 0x4BF75289, 0x632E57C9, 0x5EB35821, 0x6C0534E1, 0x46771EBF,
    };
}
