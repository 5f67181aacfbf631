using NanoMote.Deployments;

namespace NanoMote.Calibration;

/// <summary>Fits damped constant-velocity motion to a true path.</summary>
internal static class MotionFit
{
    private const double MinMemoryS = 0.5;
    private const double MaxMemoryS = 120;

    /// <param name="truth">The path.</param>
    /// <param name="spanM">The size of the field. It sets the stride, and the least speed for a target that stood still.</param>
    public static ConstantVelocitySpec Of(Truth truth, double spanM)
    {
        // Velocities over a stride of about a fortieth of the field: long enough to smooth the truth's own noise.
        double minSpeed = spanM / 200;
        double durationS = truth.EndS - truth.StartS;
        double strideS = Math.Min(1, durationS / 4);
        double roughSpeed = Math.Max(Speed(Velocities(truth, strideS)), minSpeed);
        strideS = Math.Min(Math.Clamp(spanM / 40 / roughSpeed, 0.2, 2), durationS / 4);
        (double X, double Y)[] velocities = Velocities(truth, strideS);
        double speed = Math.Max(Speed(velocities), minSpeed);

        // Between the mean velocities of two strides in a row, the mean square change is 4/3 speed^2 stride / memory.
        double change = Speed([.. velocities.Zip(velocities.Skip(1), (a, b) => (b.X - a.X, b.Y - a.Y))]);
        double memoryS = change > 0 ? 4.0 / 3 * speed * speed * strideS / (change * change) : MaxMemoryS;
        return new(speed, Math.Clamp(memoryS, MinMemoryS, MaxMemoryS));
    }

    private static (double X, double Y)[] Velocities(Truth truth, double strideS)
    {
        int strides = (int)Math.Clamp((truth.EndS - truth.StartS) / strideS, 2, 100_000);
        (double X, double Y)[] points = [.. Enumerable.Range(0, strides + 1).Select(i => truth.At(truth.StartS + (i * strideS)))];
        return [.. points.Zip(points.Skip(1), (a, b) => ((b.X - a.X) / strideS, (b.Y - a.Y) / strideS))];
    }

    private static double Speed((double X, double Y)[] velocities) =>
        Math.Sqrt(velocities.Average(v => (v.X * v.X) + (v.Y * v.Y)));
}
