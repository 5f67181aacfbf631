using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>
/// Ing's reference filter (5.4): a bootstrap filter in floating point, whose particles may be anywhere and move by the target's
/// own model. It is given every reading that the motes took, with none lost.
/// </summary>
internal static class CentralBinaryFilter
{
    public const int Particles = 2000;

    /// <summary>The mean squared error over a run's steps.</summary>
    public static double MseM2(RunRecord run, Random random)
    {
        Deployment deployment = run.Field.Deployment;
        var model = (BinarySpec)deployment.Models.Values.Single();
        ILookup<int, (Node Sensor, double Value)> readings = run.ReadingsByStep();
        TargetPaths.State[] cloud = [.. Enumerable.Range(0, Particles).Select(_ => TargetPaths.First(deployment, random))];
        double sum = 0;
        for (int step = 1; step <= deployment.Simulation.Steps; step++)
        {
            cloud = Array.ConvertAll(cloud, state => TargetPaths.Next(state, deployment, random));
            double[] logs = new double[Particles];
            foreach ((Node sensor, double value) in readings[step])
            {
                Weigh(model, sensor, value != 0, cloud, logs);
            }

            double[] weights = Weighting.Normalised(logs);
            (double x, double y) = run.Truth.At(step * deployment.StepS);
            sum += Math.Pow(Weighting.Mean(cloud, weights, state => state.X - x), 2)
                + Math.Pow(Weighting.Mean(cloud, weights, state => state.Y - y), 2);
            cloud = [.. Weighting.Resample(cloud, weights, random)];
        }

        return sum / deployment.Simulation.Steps;
    }

    private static void Weigh(BinarySpec model, Node sensor, bool detected, TargetPaths.State[] cloud, double[] logs)
    {
        (double within, double without) = (LogChance(model.Detection), LogChance(model.FalseAlarm));
        for (int i = 0; i < cloud.Length; i++)
        {
            (double dx, double dy) = (cloud[i].X - sensor.X, cloud[i].Y - sensor.Y);
            double distanceM = Math.Sqrt((dx * dx) + (dy * dy));
            double depth = (model.RadiusM - distanceM) / model.EdgeM;
            logs[i] += depth > 4 ? within : depth < -4 ? without : LogChance(model.ChanceAt(distanceM));
        }

        double LogChance(double ofOne) => Math.Log(detected ? ofOne : 1 - ofOne);
    }
}
