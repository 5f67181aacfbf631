using MathNet.Numerics.LinearAlgebra;
using NanoMote.Estimation;
using Noise = MathNet.Numerics.Distributions.Normal;

namespace NanoMote.HostTests.Estimation;

/// <summary>
/// Two distant range sensors, one along each axis, measure x and y almost linearly. With constant velocity the Kalman filter
/// is then exact, and each axis is a problem of its own.
/// </summary>
public class KalmanAgreementTests
{
    private const int Start = Units.Span - (1 << 20);
    private const int VelocitySpread = 500;
    private const int MemorySteps = 20;
    private const int Steps = 200;

    private static readonly double _keep = Math.Exp(-1.0 / MemorySteps);
    private static readonly double _noise = VelocitySpread * Math.Sqrt(1 - (_keep * _keep));

    [Theory]
    [InlineData(2000, 1000, 0.2)]
    [InlineData(64, 1000, 0.6)]
    [InlineData(500, 30, 0.25)]
    public void The_filter_follows_the_Kalman_mean_and_variance(int particles, int noise, double maxSigmasApart)
    {
        SensorTable sensors = new([new RangeSensor(1 << 20, noise, 0, 1 << 12)], 2);
        (sensors.Y[0], sensors.X[1]) = (Start, Start);
        ParticleFilter filter = Started(particles, noise);
        ReadingSet readings = new(2, sensors.Models[0]);
        Random random = new(1);
        Axis x = new(noise);
        Axis y = new(noise);
        List<(double Gap, double Variance, double VelocityGap)> rows = [];
        for (int step = 0; step < Steps; step++)
        {
            (double readX, double readY) = (x.Step(random), y.Step(random));
            readings.Clear();
            readings.Put(0, sensors, 0, (int)Math.Round(double.Hypot(readX, y.Truth - Start)), 0);
            readings.Put(1, sensors, 1, (int)Math.Round(double.Hypot(readY, x.Truth - Start)), 0);
            filter.Predict(readings);
            filter.Update(readings);
            Estimate estimate = filter.Moments;
            rows.Add(x.Compare(estimate.X, estimate.VarX, estimate.U));
            rows.Add(y.Compare(estimate.Y, estimate.VarY, estimate.V));
        }

        Assert.InRange(Math.Sqrt(rows.Average(row => row.Gap * row.Gap)), 0, maxSigmasApart);
        Assert.InRange(Math.Sqrt(rows.Average(row => row.VelocityGap * row.VelocityGap)), 0, maxSigmasApart);
        Assert.InRange(rows.Average(row => row.Variance), 0.85, 1.2);
    }

    private static ParticleFilter Started(int particles, int noise)
    {
        ParticleFilter filter = new(particles, 2, new ConstantVelocityMotion(VelocitySpread, (1 << 24) / MemorySteps), 1);
        Gaussian belief = new();
        belief.Mean[0] = belief.Mean[1] = Start;
        belief.Factor[0] = belief.Factor[5] = noise;
        belief.Factor[10] = belief.Factor[15] = VelocitySpread;
        filter.Start(belief);
        return filter;
    }

    /// <summary>The true motion along one axis, and its Kalman filter over position and velocity.</summary>
    private sealed class Axis(double noise)
    {
        private readonly Matrix<double> _move = CreateMatrix.DenseOfRowArrays([1, (1 + _keep) / 2], [0, _keep]);
        private readonly Vector<double> _shake = CreateVector.Dense([_noise / 2, _noise]);
        private Vector<double> _truth = CreateVector.Dense<double>([Start, 0]);
        private Vector<double> _mean = CreateVector.Dense<double>([Start, 0]);
        private Matrix<double> _covariance = CreateMatrix.DenseOfDiagonalArray([noise * noise, VelocitySpread * VelocitySpread]);

        public double Truth => _truth[0];

        /// <summary>Moves on, and gives the reading that the Kalman filter took.</summary>
        public double Step(Random random)
        {
            _truth = (_move * _truth) + (_shake * Noise.Sample(random, 0, 1));
            double reading = Noise.Sample(random, Truth, noise);
            _mean = _move * _mean;
            _covariance = (_move * _covariance * _move.Transpose()) + _shake.OuterProduct(_shake);
            Vector<double> gain = _covariance.Column(0) / (_covariance[0, 0] + (noise * noise));
            _mean += gain * (reading - _mean[0]);
            _covariance -= gain.OuterProduct(_covariance.Row(0));
            return reading;
        }

        /// <summary>
        /// The gaps from the Kalman mean in its standard deviations, and the ratio of the position's variances.
        /// </summary>
        public (double Gap, double Variance, double VelocityGap) Compare(int position, long variance, int velocity) => (
            (position - _mean[0]) / Math.Sqrt(_covariance[0, 0]),
            variance / _covariance[0, 0],
            (velocity - _mean[1]) / Math.Sqrt(_covariance[1, 1]));
    }
}
