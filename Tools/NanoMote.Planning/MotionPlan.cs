using System.Diagnostics;
using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Numerics;

namespace NanoMote.Planning;

/// <summary>Puts a deployment's target into the motes' units.</summary>
internal static class MotionPlan
{
    public static MotionConfig Model(Deployment deployment, FieldScale scale)
    {
        int PerStep(double speedMps, string key) =>
            scale.Resolved(speedMps * deployment.StepS, $"target.motion.{key}", "a step's movement");

        return deployment.Target.Motion switch
        {
            ConstantVelocitySpec motion => new()
            {
                Kind = MotionKind.ConstantVelocity,
                Speed = (int)(PerStep(motion.SpeedMps, "speed_mps") / Math.Sqrt(2)),
                DecayQ24 = (int)Math.Clamp(deployment.StepS / motion.MemoryS * (1 << 24), 1, 32 << 24),
            },
            TurnsSpec motion => new()
            {
                Kind = MotionKind.Turns,
                Speed = PerStep(motion.SpeedMps, "speed_mps"),
                Turn = Angle(motion.TurnRad),
                HeadingNoise = Angle(motion.HeadingSigmaRad),
                KeepStraightQ8 = Chance(motion.KeepStraight),
                KeepTurningQ8 = Chance(motion.KeepTurning),
                ReverseQ8 = Chance(motion.ReverseTurn),
            },
            RandomWalkSpec motion => new() { Kind = MotionKind.RandomWalk, Speed = PerStep(motion.MaxSpeedMps, "max_speed_mps") },
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>The target's state at time zero, if the motes are told where the target starts.</summary>
    public static Gaussian? Start(Deployment deployment, FieldScale scale, MotionModel motion)
    {
        if (deployment.Target.Start is not { Known: true } start)
        {
            return null;
        }

        int sigma = Math.Clamp(scale.Length(start.SigmaM), Units.Finest, Units.Span / 2);
        double speed = Math.Sqrt(2.0 * motion.VelocityVariance);
        (double u, double v, double spread) = start.HeadingRad is { } heading
            ? (speed * Math.Cos(heading), speed * Math.Sin(heading), speed * Math.Min(start.HeadingSigmaRad, 2))
            : (0, 0, speed / Math.Sqrt(2));
        Gaussian belief = new() { Mean = { [0] = scale.X(start.X), [1] = scale.Y(start.Y), [2] = (int)u, [3] = (int)v } };
        for (int i = 0; i < Gaussian.Size; i++)
        {
            belief.Factor[i * (Gaussian.Size + 1)] = i < 2 ? sigma : (int)spread;
        }

        return belief;
    }

    public static int Angle(double radians) => (int)Math.Round(radians / Math.Tau * Trig.Turn);

    private static int Chance(double chance) => (int)Math.Round(chance * 256);
}
