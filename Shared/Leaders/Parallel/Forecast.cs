using System;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>Where a small cloud goes in the steps of a vector with no readings to guide it: Ing's blind propagation.</summary>
internal sealed class Forecast
{
    /// <summary>
    /// The cloud's mean at the start, at index 0, and its mean and spread after each step. Only the first and the middle step are
    /// computed from particles; the others lie on the line through those.
    /// </summary>
    public readonly int[] X;
    public readonly int[] Y;
    public readonly int[] Spread;

    /// <summary>The particles at the step <see cref="Middle"/>.</summary>
    public readonly int[] ParticleX;
    public readonly int[] ParticleY;

    public int Steps;
    public int Middle;

    /// <summary>How far the mean moves in all.</summary>
    public long Travel;

    public Forecast(int maxSteps, int particles)
    {
        X = new int[maxSteps + 1];
        Y = new int[maxSteps + 1];
        Spread = new int[maxSteps + 1];
        ParticleX = new int[particles];
        ParticleY = new int[particles];
    }

    /// <summary>Moves a filter that has just been started, which is of no more use afterwards.</summary>
    public void Run(ParticleFilter filter, int steps)
    {
        ParticleCloud cloud = filter.Cloud;
        Steps = steps;
        Middle = (steps + 2) >> 1;
        X[0] = filter.Moments.X + (int)(((long)filter.LagQ8 * filter.Moments.U) >> 8);
        Y[0] = filter.Moments.Y + (int)(((long)filter.LagQ8 * filter.Moments.V) >> 8);
        for (int step = 1; step <= Middle; step++)
        {
            filter.Motion.Advance(cloud, filter.Random, Units.StepQ8 + (step == 1 ? filter.LagQ8 : 0));
            if (step == 1 || step == Middle)
            {
                Measure(cloud, step);
            }
        }

        Array.Copy(cloud.X, ParticleX, cloud.Count);
        Array.Copy(cloud.Y, ParticleY, cloud.Count);
        if (steps > 2)
        {
            Extend(X, -SensorModel.Far, SensorModel.Far);
            Extend(Y, -SensorModel.Far, SensorModel.Far);
            Extend(Spread, Spread[Middle] >> 2, Units.Span);
        }

        Travel = Fixed.Hypot(X[steps] - X[0], Y[steps] - Y[0], 0);
    }

    /// <summary>Fills in the other steps on the line through the first and the middle.</summary>
    private void Extend(int[] values, int min, int max)
    {
        int value = values[1];
        int rise = (values[Middle] - value) / (Middle - 1);
        for (int step = 2, steps = Steps; step <= steps; step++)
        {
            value += rise;
            values[step] = value < min ? min : value > max ? max : value;
        }
    }

    private void Measure(ParticleCloud cloud, int step)
    {
        int[] xs = cloud.X;
        int[] ys = cloud.Y;
        long sumX = 0, sumY = 0, squares = 0;
        long nearX = X[0], nearY = Y[0];
        int i = cloud.Count;
        while (i != 0)
        {
            long dx = xs[--i] - nearX;
            long dy = ys[i] - nearY;
            sumX += dx;
            sumY += dy;
            squares += (dx * dx) + (dy * dy);
        }

        long meanX = sumX / cloud.Count;
        long meanY = sumY / cloud.Count;
        X[step] = (int)Fixed.Clamp(nearX + meanX, -SensorModel.Far, SensorModel.Far);
        Y[step] = (int)Fixed.Clamp(nearY + meanY, -SensorModel.Far, SensorModel.Far);
        Spread[step] = (int)Fixed.Min(Fixed.Sqrt(((squares / cloud.Count) - (meanX * meanX) - (meanY * meanY)) >> 1), Units.Span);
    }
}
