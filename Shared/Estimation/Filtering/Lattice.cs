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

    /// <summary>The best stride for one dimension alone.</summary>
    public const int Golden = unchecked((int)0x9E3779B9);
}
