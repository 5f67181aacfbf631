using MathNet.Numerics.LinearAlgebra;
using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>
/// The posterior Cramér-Rao bound on the root-mean-square error of the position (Vemula 6.6). In each step the sensors nearest
/// the true position are awake, and their information is averaged over the runs. Constants are taken as known.
/// </summary>
internal static class PosteriorBound
{
    // The paths that are averaged over hold at most this many steps in all, and a longer run gets no bound.
    private const int MaxSteps = 20_000;

    /// <summary>The bound in metres at each scored time; null for a target or a noise that it does not hold for.</summary>
    public static IReadOnlyList<(double TimeS, double Value)>? Of(
        Deployment deployment, int runs, int seed, CancellationToken cancellation = default)
    {
        SimulationSpec world = deployment.Simulation;
        if (FieldModel.Of(deployment) is not { } model || world.Steps > MaxSteps
            || world.ReadingMixture?.Factor < 1 || world.MotionMixture?.Factor < 1)
        {
            return null;
        }

        Matrix<double>[][] paths = MonteCarlo.Each(
            Math.Min(runs, MaxSteps / world.Steps), run => Information(deployment, model, new Seeds(seed, run)),
            null, cancellation);
        (Matrix<double> move, Matrix<double> bound) = (model.Motion.Matrix, model.Start.Covariance);
        List<(double TimeS, double Value)> curve = [];
        for (int step = 1; step <= world.Steps; step++)
        {
            // (P^-1 + J)^-1, in a form that allows a singular P.
            bound = (move * bound.TransposeAndMultiply(move)) + model.Motion.Noise;
            if (world.HasTargetAt(step * deployment.StepS))
            {
                Matrix<double> information = paths.Select(path => path[step]).Aggregate((sum, one) => sum + one) / paths.Length;
                bound = (CreateMatrix.DenseIdentity<double>(4) + (bound * information)).Solve(bound);
                curve.Add((step * deployment.StepS, Math.Sqrt(Math.Max(bound[0, 0] + bound[1, 1], 0))));
            }
        }

        return curve;
    }

    /// <summary>The bound on the error over a whole run.</summary>
    public static double Overall(IEnumerable<(double TimeS, double Value)> curve) =>
        Math.Sqrt(curve.Average(point => point.Value * point.Value));

    private static Matrix<double>[] Information(Deployment deployment, FieldModel model, Seeds seeds)
    {
        Field field = new(deployment, seeds.For(Draw.Layout));
        Truth truth = TargetPaths.Draw(deployment, seeds.For(Draw.Path));
        return [.. truth.Points.Select(At)];

        Matrix<double> At(TruthPoint point)
        {
            (double vx, double vy) = truth.VelocityAt(point.TimeS, deployment.StepS);
            return field.SensorIndex.Nearest(point.X, point.Y, deployment.Filter.ActiveSensors)
                .Select(near => model.Information(near.Item, [point.X, point.Y, vx, vy])).Aggregate((sum, one) => sum + one);
        }
    }
}
