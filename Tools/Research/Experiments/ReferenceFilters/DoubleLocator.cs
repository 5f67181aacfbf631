using MathNet.Numerics.LinearAlgebra;
using NanoMote.SelfLocalization;

namespace NanoMote.Experiments;

/// <summary>
/// One mote's fit in <c>double</c>, in the mote's units, to measure what fixed point costs. It has each method with the iterated
/// proposal, the L2 cost and elliptical regions, for a mote that is no anchor and whose neighbours are all around it.
/// </summary>
internal sealed class DoubleLocator(LocatorConfig config, IReadOnlyList<Neighbour> links, Random random)
{
    private const double Q16 = 65536;
    private const double Knee = 2.5;
    private const int Steps = 40;

    private readonly double[] _sigmas = new double[links.Count];

    public (double X, double Y) Solve()
    {
        double Weight(Neighbour link) => Math.Exp(-2 * Measure(link) / Q16);
        Vector<double> at = Vector<double>.Build.Dense(
            [links.Sum(link => link.X * Weight(link)) / links.Sum(Weight),
                links.Sum(link => link.Y * Weight(link)) / links.Sum(Weight), 0]);
        (Matrix<double> Normal, Vector<double> Right, double Cost) fit = Linearise(at, false);
        for (int step = 0; step < 2 * Steps; step++)
        {
            fit = Linearise(at, step >= Steps && config.Method == LocateMethod.Robust);
            at += fit.Normal.Solve(fit.Right) / 2;
        }

        double wider = config.Method == LocateMethod.Importance ? 1 : Math.Sqrt(Math.Max((fit.Cost + 4) / (links.Count + 2), 1));
        return config.Method < LocateMethod.Importance
            ? (at[0], at[1])
            : Sample(at, fit.Normal.Inverse().SubMatrix(0, 2, 0, 2).Cholesky().Factor * wider, wider);
    }

    private static double Beyond(double value, double size) => value - Math.Clamp(value, 0, size);

    private double Measure(Neighbour link) => config.MeasureAt0Dbm - (link.Value() * (config.SlopeQ8 / 256.0)) - link.Gain;

    private (double Length, double Blur) Reach(Neighbour link, double x, double y)
    {
        double spread = Math.Sqrt((Math.Pow(link.A, 2) + Math.Pow(link.B, 2) + Math.Pow(link.C, 2)) / 2);
        double blur = config.Near + (spread * spread / (spread + ((Math.Abs(x - link.X) + Math.Abs(y - link.Y)) / 3)));
        return (double.Hypot(double.Hypot(x - link.X, y - link.Y), blur), blur);
    }

    private double Residual(Neighbour link, double x, double y) => Measure(link) - (Q16 * Math.Log(Reach(link, x, y).Length));

    /// <summary>The unknowns are x, y and the gain in its standard deviations.</summary>
    private (Matrix<double>, Vector<double>, double) Linearise(Vector<double> at, bool isRobust)
    {
        (double outX, double outY) = (Beyond(at[0], config.Width), Beyond(at[1], config.Height));
        List<double[]> rows =
            [[0, 0, 1], [outX == 0 ? 0 : 1.0 / config.Margin, 0, 0], [0, outY == 0 ? 0 : 1.0 / config.Margin, 0]];
        List<double> residuals = [-at[2], -outX / config.Margin, -outY / config.Margin];
        double cost = at[2] * at[2];
        foreach ((int i, Neighbour link) in links.Index())
        {
            (double length, double blur) = Reach(link, at[0], at[1]);
            (double x, double y) = ((at[0] - link.X) / length, (at[1] - link.Y) / length);
            double along = double.Hypot(double.Hypot((link.A * x) + (link.B * y), link.C * y), blur * 5 / 8);
            double sigma = double.Hypot(config.Noise, Q16 * along / length);
            double residual = Residual(link, at[0], at[1]) - (at[2] * config.GainNoise);
            double excess = isRobust ? Math.Max(Math.Abs(residual) / sigma / Knee, 1) : 1;
            _sigmas[i] = sigma *= excess;
            cost += Math.Pow(residual / sigma, 2) * (1 + (2 * Math.Log(excess)));
            rows.Add([Q16 * x / length / sigma, Q16 * y / length / sigma, config.GainNoise / sigma]);
            residuals.Add(residual / sigma);
        }

        Matrix<double> slopes = Matrix<double>.Build.DenseOfRowArrays(rows);
        return (slopes.TransposeThisAndMultiply(slopes),
            slopes.TransposeThisAndMultiply(Vector<double>.Build.Dense([.. residuals])), cost);
    }

    private (double X, double Y) Sample(Vector<double> centre, Matrix<double> factor, double wider)
    {
        bool byCost = config.Method == LocateMethod.CostBased;
        (double X, double Y, double Log)[] samples =
        [
            .. from number in Enumerable.Range(0, config.Samples)
               let share = (number + 0.5) / config.Samples
               let radius = Math.Sqrt(-2 * Math.Log(share)) * (byCost ? 1 : 1.5)
               let turn = double.SinCosPi(number * (3 - Math.Sqrt(5)))
               let x = centre[0] + (radius * factor[0, 0] * turn.CosPi)
               let y = centre[1] + (radius * ((factor[1, 0] * turn.CosPi) + (factor[1, 1] * turn.SinPi)))
               select (x, y, byCost ? -Math.Log(Cost(x, y)) : (-ChiSquared(x, y, wider) / 2) - Math.Log(share)),
        ];
        double[] weights = Weighting.Normalised(samples.Select(sample => sample.Log));
        return (Weighting.Mean(samples, weights, sample => sample.X), Weighting.Mean(samples, weights, sample => sample.Y));
    }

    private double ChiSquared(double x, double y, double wider)
    {
        (double Residual, double Gain)[] terms =
            [.. links.Select((link, i) => (Residual(link, x, y) / _sigmas[i] / wider, config.GainNoise / _sigmas[i] / wider))];
        return terms.Sum(term => term.Residual * term.Residual)
            - (Math.Pow(terms.Sum(term => term.Residual * term.Gain), 2) / (1 + terms.Sum(term => term.Gain * term.Gain)))
            + Math.Pow(double.Hypot(Beyond(x, config.Width), Beyond(y, config.Height)) / config.Margin, 2);
    }

    private double Cost(double x, double y) => links.Sum(link =>
    {
        double radius = 2 * Math.Sqrt(random.NextDouble());
        (double sin, double cos) = double.SinCosPi(2 * random.NextDouble());
        return Math.Pow(Residual(link, x - (radius * link.A * cos), y - (radius * ((link.B * cos) + (link.C * sin)))), 2);
    });
}
