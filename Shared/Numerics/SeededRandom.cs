namespace NanoMote.Numerics;

/// <summary>
/// A seeded generator with the same sequence on every platform: a 64-bit linear congruential state, of which
/// the upper half is scrambled by the lower. Its period is 2^64. It is no source of keys.
/// </summary>
internal sealed class SeededRandom
{
    /// <summary>
    /// Hot loops cannot afford a call for each draw. They take one <see cref="NextStream"/> value, multiply it by
    /// this for each particle, and use its upper bits (Steele and Vigna's 32-bit multiplier; period 2^30).
    /// </summary>
    public const int StreamMultiplier = unchecked((int)0x93D765DD);

    private long _state;

    public SeededRandom(int seed)
    {
        Reseed(seed);
    }

    /// <summary>Starts the sequence of <paramref name="seed"/>. Neighbouring seeds give unrelated sequences.</summary>
    public void Reseed(int seed)
    {
        _state = seed;
        _state = ((long)Next() << 32) ^ unchecked(_state * 0x2545F4914F6CDD1D);
    }

    /// <summary>32 random bits.</summary>
    public int Next()
    {
        long state = unchecked((_state * 6364136223846793005) + 1442695040888963407);
        _state = state;
        return (int)(unchecked((state ^ (state >> 29)) * 0x5851F42D4C957F2D) >> 32);
    }

    /// <summary>
    /// A value from 0 to just below <paramref name="bound"/>, which is at most 2^38; uniform to 1 part in 2^24.
    /// </summary>
    public long Below(long bound) => ((Next() & 0xFFFFFF) * bound) >> 24;

    /// <summary>A normal draw, from <see cref="Normal.QuantilesQ12"/>.</summary>
    public int NextNormalQ12() => Normal.QuantilesQ12[Next() & 255];

    /// <summary>The start of a stream for <see cref="StreamMultiplier"/>.</summary>
    public int NextStream() => Next() | 1;
}
