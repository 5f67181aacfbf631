using System.Diagnostics;
using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Planning;

/// <summary>Puts a deployment's target into the motes' units.</summary>
internal static class MotionPlan
{
    private const string Key = "target.motion";

    /// <summary>
    /// The values of the section <see cref="ConfigSection.Motion"/>: the kind, the pace, and what else the kind needs.
    /// </summary>
    public static long[] Model(Deployment deployment, FieldScale scale)
    {
        double stepS = deployment.StepS;
        return deployment.Target.Motion switch
        {
            ConstantVelocitySpec motion =>
            [
                (int)MotionKind.ConstantVelocity,
                (int)(scale.Resolved(motion.SpeedMps * stepS, $"{Key}.speed_mps", "a step's movement") / Math.Sqrt(2)),
                (int)Math.Clamp(stepS / motion.MemoryS * (1 << 24), 1, 32 << 24),
            ],
            TurnsSpec motion =>
            [
                (int)MotionKind.Turns, scale.Resolved(motion.SpeedMps * stepS, $"{Key}.speed_mps", "a step's movement"),
                Angle(motion.TurnRad), Angle(motion.HeadingSigmaRad),
                Chance(motion.KeepStraight), Chance(motion.KeepTurning), Chance(motion.ReverseTurn),
            ],
            RandomWalkSpec motion =>
            [
                (int)MotionKind.RandomWalk,
                scale.Resolved(motion.MaxSpeedMps * stepS, $"{Key}.max_speed_mps", "a step's movement"),
            ],
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>The mean and deviation of x, y, u and v at time zero, if the motes are told where the target starts.</summary>
    public static long[]? Start(Deployment deployment, FieldScale scale, MotionModel motion)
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
        return [scale.X(start.X), sigma, scale.Y(start.Y), sigma, (int)u, (int)spread, (int)v, (int)spread];
    }

    public static int Angle(double radians) => (int)Math.Round(radians / Math.Tau * Trig.Turn);

    private static int Chance(double chance) => (int)Math.Round(chance * 256);
}
