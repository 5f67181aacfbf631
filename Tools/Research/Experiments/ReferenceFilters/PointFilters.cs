using NanoMote.Simulation;
using static NanoMote.Experiments.Weighting;

namespace NanoMote.Experiments;

/// <summary>A filter whose belief is a set of weighted points.</summary>
internal abstract class PointFilter(double[][] points) : IReferenceFilter
{
    public double[][] Points { get; protected set; } = points;

    /// <summary>They add up to 1.</summary>
    public double[] Weights { get; protected set; } = Even(points.Length);

    public Belief Belief => Moments(Points, Weights);

    public void Step(Mapping motion, Mapping? readings)
    {
        Move(motion);
        if (readings != null)
        {
            Func<double[], double> logLikelihood = readings.Scatter.LogDensity();
            Weights = Normalised(Points.Select((point, i) => Math.Log(Weights[i]) + logLikelihood(readings.Function(point))));
        }
    }

    protected abstract void Move(Mapping motion);
}

/// <summary>
/// The grid filter: exact up to its grid, which must be even, hold all the belief and be finer than either noise. A step costs
/// the square of the grid's size, so it suits one or two dimensions.
/// </summary>
internal sealed class GridFilter : PointFilter
{
    // A point this unlikely is not moved, which saves most of the work.
    private const double Negligible = 1e-30;

    public GridFilter(double[][] grid, Belief start)
        : base(grid) => Weights = Normalised(grid.Select(start.LogDensity()));

    protected override void Move(Mapping motion)
    {
        Func<double[], double> logTransition = motion.Scatter.LogDensity();
        double[] moved = new double[Points.Length];
        double[] gap = new double[Points[0].Length];
        foreach (int from in Enumerable.Range(0, Points.Length).Where(i => Weights[i] > Negligible))
        {
            double[] middle = motion.Function(Points[from]);
            for (int to = 0; to < moved.Length; to++)
            {
                for (int k = 0; k < gap.Length; k++)
                {
                    gap[k] = Points[to][k] - middle[k];
                }

                moved[to] += Weights[from] * Math.Exp(logTransition(gap));
            }
        }

        Weights = Normalised(moved.Select(weight => Math.Log(weight)));
    }
}

/// <summary>The textbook particle filter (Vemula 3.6.3), which resamples systematically in every step.</summary>
internal class BootstrapFilter(Belief start, int particles, Random random) : PointFilter(start.Draw(particles, random))
{
    protected Random Random => random;

    protected override void Move(Mapping motion)
    {
        double[][] noises = motion.Scatter.Draw(Points.Length, random);
        foreach ((double[] parent, double[] noise) in Parents().Zip(noises))
        {
            double[] middle = motion.Function(parent);
            for (int k = 0; k < noise.Length; k++)
            {
                noise[k] += middle[k];
            }
        }

        (Points, Weights) = (noises, Even(noises.Length));
    }

    protected virtual IEnumerable<double[]> Parents() => Resample(Points, Weights, random);
}

/// <summary>The Gaussian particle filter (Vemula 3.6.5), for any state.</summary>
internal sealed class GaussianParticleFilter(Belief start, int particles, Random random)
    : BootstrapFilter(start, particles, random)
{
    protected override IEnumerable<double[]> Parents() => Belief.Draw(Points.Length, Random);
}
