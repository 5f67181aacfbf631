using System.Diagnostics;
using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Simulation;

/// <summary>Puts a deployment's target into the motes' units.</summary>
internal static class MotionPlan
{
    private const string Key = "target.motion";

    public static MotionModel Model(Deployment deployment, FieldScale scale)
    {
        double stepS = deployment.StepS;
        return deployment.Target.Motion switch
        {
            ConstantVelocitySpec motion => new ConstantVelocityMotion(
                (int)(scale.Resolved(motion.SpeedMps * stepS, $"{Key}.speed_mps", "a step's movement") / Math.Sqrt(2)),
                (int)Math.Clamp(stepS / motion.MemoryS * (1 << 24), 1, 32 << 24)),
            TurnsSpec motion => new JumpMarkovMotion(
                scale.Resolved(motion.SpeedMps * stepS, $"{Key}.speed_mps", "a step's movement"),
                Angle(motion.TurnRad), Angle(motion.HeadingSigmaRad),
                Chance(motion.KeepStraight), Chance(motion.KeepTurning), Chance(motion.ReverseTurn)),
            RandomWalkSpec motion => new RandomWalkMotion(
                scale.Resolved(motion.MaxSpeedMps * stepS, $"{Key}.max_speed_mps", "a step's movement")),
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>The belief at time zero, if the motes are told where the target starts.</summary>
    public static Gaussian? Start(Deployment deployment, FieldScale scale)
    {
        if (deployment.Target.Start is not { Known: true } start)
        {
            return null;
        }

        Gaussian belief = new();
        belief.Mean[0] = scale.X(start.X);
        belief.Mean[1] = scale.Y(start.Y);
        belief.Factor[0] = belief.Factor[5] = Math.Clamp(scale.Length(start.SigmaM), Units.Finest, Units.Span / 2);
        double speed = Math.Sqrt(2.0 * Model(deployment, scale).VelocityVariance);
        double spread = speed / Math.Sqrt(2);
        if (start.HeadingRad is { } heading)
        {
            belief.Mean[2] = (int)(speed * Math.Cos(heading));
            belief.Mean[3] = (int)(speed * Math.Sin(heading));
            spread = speed * Math.Min(start.HeadingSigmaRad, 2);
        }

        belief.Factor[10] = belief.Factor[15] = (int)spread;
        return belief;
    }

    private static int Angle(double radians) => (int)Math.Round(radians / Math.Tau * Trig.Turn);

    private static int Chance(double chance) => (int)Math.Round(chance * 256);
}
