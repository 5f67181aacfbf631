using MathNet.Numerics.Random;

namespace NanoMote.Planning;

/// <summary>What a run draws random numbers for. Each has its own stream, so protocols are compared on the same paths.</summary>
internal enum Draw
{
    Layout,
    Path,
    Noise,
    Radio,
    Motes,
    Drift,
}

/// <summary>The random streams of one run of one seed.</summary>
internal readonly record struct Seeds(int Seed, int Run)
{
    public Random For(Draw draw) => new Xoshiro256StarStar(Mix(Mix(Mix(Seed) + Run) + (int)draw), threadSafe: false);

    private static int Mix(int value)
    {
        uint bits = unchecked((uint)value + 0x9E3779B9);
        bits = unchecked((bits ^ (bits >> 16)) * 0x21F0AAAD);
        bits = unchecked((bits ^ (bits >> 15)) * 0x735A2D97);
        return unchecked((int)(bits ^ (bits >> 15)));
    }
}
