namespace NanoMote.Numerics;

/// <summary>A quick multiply-and-shift hash for state hashes, seeds and jitter. It is no defence against forgery.</summary>
internal static class Hash
{
    /// <summary>Folds one more value into a hash.</summary>
    public static int Mix(int hash, int value)
    {
        int mixed = unchecked((hash ^ value) * 0x2C1B3C6D);
        return unchecked((mixed ^ ((mixed >> 15) & 0x1FFFF)) + 0x297A2D39);
    }
}
