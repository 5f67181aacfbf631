using MathNet.Numerics.Distributions;
using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>
/// A bootstrap filter in floating point, with the simulator's true models. It is given every detector's bit, or every
/// cluster's count, and so shows the accuracy that those allow. It resamples when the effective sample size is under half.
/// </summary>
internal sealed class DetectorReferenceFilter(RunRecord run, bool countsOnly, Random random)
{
    private const int Particles = 2000;

    // No bit is taken as certain, so that the weights never all vanish.
    private const double MinLikelihood = 1e-6;

    private readonly BinarySpec _model =
        (BinarySpec)run.Field.Deployment.TrueModel(run.Field.Deployment.Models.Keys.Single());

    /// <summary>Beyond this a detector gives only false alarms.</summary>
    private double ReachM => _model.RadiusM + (4 * _model.EdgeM);

    /// <summary>The estimate at the end of each step.</summary>
    public IEnumerable<TrackPoint> Follow()
    {
        Deployment deployment = run.Field.Deployment;
        ILookup<int, (Node Sensor, double Value)> readings = run.ReadingsByStep();
        Node[][] groups = countsOnly
            ? [.. run.Field.Leaders.Select(leader => leader.Cluster.ToArray())]
            : [.. run.Field.Sensors.Select(sensor => new[] { sensor })];
        TargetPaths.State[] cloud = [.. Enumerable.Range(0, Particles).Select(_ => TargetPaths.First(deployment, random))];
        double[] weights = [.. Enumerable.Repeat(1.0, Particles)];
        for (int step = 1; step <= deployment.Simulation.Steps; step++)
        {
            cloud = Array.ConvertAll(cloud, state => TargetPaths.Next(state, deployment, random));
            Area near = Area.Around(cloud.Select(one => (one.X, one.Y))).Grown(ReachM);
            HashSet<Node> detecting = [.. readings[step].Where(read => read.Value != 0).Select(read => read.Sensor)];
            foreach (Node[] group in groups.Where(group => group.Any(sensor => near.Contains(sensor.X, sensor.Y))))
            {
                Weigh(group, group.Count(detecting.Contains), cloud, weights);
            }

            double total = weights.Sum();
            weights = Array.ConvertAll(weights, weight => weight / total);
            yield return new(
                step * deployment.StepS, 1, Mean(one => one.X), Mean(one => one.Y), Mean(one => one.Vx), Mean(one => one.Vy),
                0, 0, 0, TrackPoint.Tracking);
            if (weights.Sum(weight => weight * weight) > 2.0 / Particles)
            {
                cloud = [.. new Categorical(weights, random).Samples().Take(Particles).Select(parent => cloud[parent])];
                Array.Fill(weights, 1);
            }
        }

        double Mean(Func<TargetPaths.State, double> part) => Weighting.Mean(cloud, weights, part);
    }

    /// <summary>Multiplies each weight by the chance that exactly so many of a group's sensors detect that particle.</summary>
    private void Weigh(Node[] group, int count, TargetPaths.State[] cloud, double[] weights)
    {
        double[] chances = new double[count + 1];
        double reachM2 = ReachM * ReachM;
        for (int i = 0; i < cloud.Length; i++)
        {
            Array.Clear(chances);
            chances[0] = 1;
            foreach (Node sensor in group)
            {
                (double dx, double dy) = (cloud[i].X - sensor.X, cloud[i].Y - sensor.Y);
                double squareM2 = (dx * dx) + (dy * dy);
                double detects = squareM2 > reachM2 ? _model.FalseAlarm : _model.ChanceAt(Math.Sqrt(squareM2));
                for (int k = count; k >= 0; k--)
                {
                    chances[k] = (chances[k] * (1 - detects)) + (k == 0 ? 0 : chances[k - 1] * detects);
                }
            }

            weights[i] *= chances[count] + MinLikelihood;
        }
    }
}
