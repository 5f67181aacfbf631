using System;
using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>A bounded random walk: each step lands anywhere in a disc, with no memory (Hlinka V).</summary>
internal sealed class RandomWalkMotion(int radius) : MotionModel(0, (long)radius * radius / 4, false)
{
    private readonly long _radius = radius;

    public override long Advance(ParticleCloud cloud, SeededRandom random, int timeQ8)
    {
        int[] xs = cloud.X;
        int[] ys = cloud.Y;
        long radius = _radius;
        int first = random.Next();
        int second = random.Next();
        int i = cloud.Count;
        while (i != 0)
        {
            // Evenly spread points of the square; those outside its disc are passed over.
            first = unchecked(first + Lattice.Third);
            second = unchecked(second + Lattice.Fourth);
            int acrossQ14 = first >> 17;
            int upQ14 = second >> 17;
            if ((acrossQ14 * acrossQ14) + (upQ14 * upQ14) <= 1 << 28)
            {
                i--;
                xs[i] += (int)((radius * acrossQ14) >> 14);
                ys[i] += (int)((radius * upQ14) >> 14);
            }
        }

        return 0;
    }

    public override void MeasureVelocity(ParticleCloud cloud, Estimate moments)
    {
        moments.U = 0;
        moments.V = 0;
        moments.VarVelocity = 0;
    }

    public override void AdoptVelocities(ParticleCloud cloud)
    {
        Array.Clear(cloud.U, 0, cloud.Count);
        Array.Clear(cloud.V, 0, cloud.Count);
    }
}
