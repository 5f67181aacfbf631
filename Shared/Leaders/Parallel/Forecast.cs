using System;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>Where a small cloud goes in the steps of a vector with no readings to guide it: Ing's blind propagation.</summary>
internal sealed class Forecast
{
    /// <summary>
    /// The cloud's mean at the start, at index 0, and its mean and spread after each step. Those of the first, the middle and the
    /// last step are measured.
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

    public Forecast(int mostSteps, int particles)
    {
        X = new int[mostSteps + 1];
        Y = new int[mostSteps + 1];
        Spread = new int[mostSteps + 1];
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
        for (int step = 1, measured = 0; step <= steps; step++)
        {
            filter.Motion.Advance(cloud, filter.Random, Units.StepQ8 + (step == 1 ? filter.LagQ8 : 0));
            if (step == 1 || step == Middle || step == steps)
            {
                Measure(cloud, measured, step);
                Interpolate(measured, step);
                measured = step;
            }

            if (step == Middle)
            {
                Array.Copy(cloud.X, ParticleX, cloud.Count);
                Array.Copy(cloud.Y, ParticleY, cloud.Count);
            }
        }

        Travel = Fixed.Hypot(X[steps] - X[0], Y[steps] - Y[0], 0);
    }

    private void Interpolate(int from, int to)
    {
        int steps = to - from;
        int dx = (X[to] - X[from]) / steps, dy = (Y[to] - Y[from]) / steps, growth = (Spread[to] - Spread[from]) / steps;
        for (int step = from + 1; step < to; step++)
        {
            X[step] = X[step - 1] + dx;
            Y[step] = Y[step - 1] + dy;
            Spread[step] = Spread[step - 1] + growth;
        }
    }

    private void Measure(ParticleCloud cloud, int earlier, int step)
    {
        int[] xs = cloud.X;
        int[] ys = cloud.Y;
        long sumX = 0, sumY = 0, squares = 0;
        long nearX = X[earlier], nearY = Y[earlier];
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
