using MathNet.Numerics.Distributions;
using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>
/// Ing's yardstick (5.4): a bootstrap filter in floating point, whose particles may be anywhere and move by the target's own
/// model. It is given every reading that the motes took, with none lost.
/// </summary>
internal static class CentralBinaryFilter
{
    public const int Particles = 2000;

    /// <summary>The mean squared error over a run's steps.</summary>
    public static double MseM2(RunRecord run, Random random)
    {
        Deployment deployment = run.Field.Deployment;
        var model = (BinarySpec)deployment.Models.Values.Single();
        Dictionary<string, Site> sensors = run.Field.Sensors.ToDictionary(site => site.Id);
        ILookup<int, Reading> readings = run.Readings.ToLookup(reading => (int)Math.Round(reading.TimeS / deployment.StepS));
        TargetPaths.State[] cloud = [.. Enumerable.Range(0, Particles).Select(_ => TargetPaths.First(deployment, random))];
        double sum = 0;
        for (int step = 1; step <= deployment.Simulation.Steps; step++)
        {
            cloud = Array.ConvertAll(cloud, state => TargetPaths.Next(state, deployment, random));
            double[] logs = new double[Particles];
            foreach (Reading reading in readings[step])
            {
                Weigh(model, sensors[reading.Sensor], reading.Value != 0, cloud, logs);
            }

            double most = logs.Max();
            double[] weights = Array.ConvertAll(logs, log => Math.Exp(log - most));
            double total = weights.Sum();
            (double x, double y) = run.Truth.At(step * deployment.StepS);
            sum += Math.Pow(cloud.Zip(weights, (state, weight) => weight * (state.X - x)).Sum() / total, 2)
                + Math.Pow(cloud.Zip(weights, (state, weight) => weight * (state.Y - y)).Sum() / total, 2);
            cloud = Resample(cloud, weights, total, random);
        }

        return sum / deployment.Simulation.Steps;
    }

    private static void Weigh(BinarySpec model, Site sensor, bool detected, TargetPaths.State[] cloud, double[] logs)
    {
        (double within, double without) = (LogChance(1), LogChance(0));
        for (int i = 0; i < cloud.Length; i++)
        {
            (double dx, double dy) = (cloud[i].X - sensor.X, cloud[i].Y - sensor.Y);
            double depth = (model.RadiusM - Math.Sqrt((dx * dx) + (dy * dy))) / model.EdgeM;
            logs[i] += depth > 4 ? within : depth < -4 ? without : LogChance(Normal.CDF(0, 1, depth));
        }

        double LogChance(double inside)
        {
            double chance = double.Lerp(model.FalseAlarm, model.Detection, inside);
            return Math.Log(detected ? chance : 1 - chance);
        }
    }

    private static TargetPaths.State[] Resample(TargetPaths.State[] cloud, double[] weights, double total, Random random)
    {
        var drawn = new TargetPaths.State[cloud.Length];
        (double offset, double passed, int source) = (random.NextDouble(), weights[0], 0);
        for (int i = 0; i < drawn.Length; i++)
        {
            while (passed < (i + offset) * total / drawn.Length && source < cloud.Length - 1)
            {
                passed += weights[++source];
            }

            drawn[i] = cloud[source];
        }

        return drawn;
    }
}
