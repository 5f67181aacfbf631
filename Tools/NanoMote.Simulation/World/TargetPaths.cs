using System.Diagnostics;
using MathNet.Numerics.Distributions;
using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>
/// Draws a target's true path from the deployment's motion model, in floating point and apart from the motes' code.
/// </summary>
internal static class TargetPaths
{
    public static Truth Draw(Deployment deployment, Random random)
    {
        deployment = deployment with { Target = deployment.Target with { Motion = deployment.TrueMotion } };
        int steps = deployment.Simulation.Steps;
        List<State> path = [];
        Backtracking backtracking = new();
        while (path.Count <= steps)
        {
            State next = path.Count == 0 ? First(deployment, random) : Next(path[^1], deployment, random);
            if (deployment.Area.Contains(next.X, next.Y))
            {
                path.Add(next);
                backtracking.NoteLength(path.Count);
                continue;
            }

            int back = backtracking.StepsBack(path.Count, random) ?? throw InputException.AtKey(
                deployment.Source, "area",
                $"the target cannot stay inside it for {steps} steps. Enlarge it, slow the target or lower simulation.steps.");
            path.RemoveRange(path.Count - back, back);
        }

        return new Truth([.. path.Select((state, step) => new TruthPoint(step * deployment.StepS, state.X, state.Y))]);
    }

    public static State First(Deployment deployment, Random random)
    {
        StartSpec? start = deployment.Target.Start;
        (double x, double y) = start == null
            ? deployment.Area.At(random.NextDouble(), random.NextDouble())
            : (Normal.Sample(random, start.X, start.SigmaM), Normal.Sample(random, start.Y, start.SigmaM));
        double heading = start?.HeadingRad is { } mean
            ? Normal.Sample(random, mean, start.HeadingSigmaRad)
            : Math.Tau * random.NextDouble();
        double speed = deployment.Target.Motion is ConstantVelocitySpec motion ? motion.SpeedMps : 1;
        return new(x, y, speed * Math.Cos(heading), speed * Math.Sin(heading), 0);
    }

    public static State Next(State state, Deployment deployment, Random random) => deployment.Target.Motion switch
    {
        ConstantVelocitySpec motion => Drift(
            state, motion, deployment.StepS, deployment.Simulation.MotionMixture?.DrawFactor(random) ?? 1, random),
        TurnsSpec motion => Turn(state, motion, deployment.StepS, random),
        RandomWalkSpec motion =>
            Move(state, motion.MaxSpeedMps * Math.Sqrt(random.NextDouble()), Math.Tau * random.NextDouble(), deployment.StepS),
        _ => throw new UnreachableException(),
    };

    private static State Drift(State state, ConstantVelocitySpec motion, double stepS, double factor, Random random)
    {
        double keep = Math.Exp(-stepS / motion.MemoryS);
        double noise = factor * motion.SpeedMps * Math.Sqrt((1 - (keep * keep)) / 2);
        double vx = Normal.Sample(random, keep * state.Vx, noise);
        double vy = Normal.Sample(random, keep * state.Vy, noise);
        return new(state.X + (stepS * (state.Vx + vx) / 2), state.Y + (stepS * (state.Vy + vy) / 2), vx, vy, 0);
    }

    private static State Turn(State state, TurnsSpec motion, double stepS, Random random)
    {
        double draw = random.NextDouble();
        int turning = state.Turning == 0
            ? (draw < motion.KeepStraight ? 0 : draw < (1 + motion.KeepStraight) / 2 ? 1 : -1)
            : (draw < motion.KeepTurning ? state.Turning : draw < motion.KeepTurning + motion.ReverseTurn ? -state.Turning : 0);
        double heading =
            Normal.Sample(random, Math.Atan2(state.Vy, state.Vx) + (turning * motion.TurnRad), motion.HeadingSigmaRad);
        return Move(state, motion.SpeedMps, heading, stepS) with { Turning = turning };
    }

    private static State Move(State state, double speed, double heading, double stepS)
    {
        double vx = speed * Math.Cos(heading);
        double vy = speed * Math.Sin(heading);
        return new(state.X + (vx * stepS), state.Y + (vy * stepS), vx, vy, 0);
    }

    public readonly record struct State(double X, double Y, double Vx, double Vy, int Turning);
}
