using NanoMote.Estimation;

namespace NanoMote.HostTests.Estimation;

public class ExtremeInputTests
{
    [Fact(Timeout = 120_000)]
    public Task Whatever_the_parameters_and_readings_an_estimate_is_in_range_with_a_valid_covariance() => Task.Run(() =>
        Assert.All(Enumerable.Range(0, 2000), seed =>
        {
            ExtremeRun run = new(seed, seed % 200 == 0 ? 4096 : 8 << (seed % 4));
            Estimate estimate = run.Tracker.Estimate;
            for (int step = 0; step < 60; step++)
            {
                run.Step();
                Assert.InRange(double.Hypot(estimate.X, estimate.Y), 0, 2 * SensorModel.Far);
                Assert.True(estimate.VarX >= 0 && estimate.VarY >= 0 && estimate.VarVelocity >= 0);
                Assert.True((Int128)estimate.CovXY * estimate.CovXY <= (Int128)estimate.VarX * estimate.VarY);
            }
        }));

    [Fact]
    public void The_largest_residual_that_a_range_can_have_is_an_outlier()
    {
        SensorTable sensors = new([new RangeSensor(4 << 20, Units.Finest, 0, 1 << 12)], 1);
        sensors.Gain[0] = SensorModel.Far;
        ReadingSet readings = new(1, sensors.Models[0]);
        readings.Put(0, sensors, 0, -Units.ReadingLimit, 0);

        new QuadraticLikelihood(1).Build(readings, Units.Span, Units.Span, Units.Finest, false);

        Assert.Equal(GateResult.Outlier, readings.Items[0].Innovation.GateResult);
    }
}
