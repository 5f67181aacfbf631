using MathNet.Numerics.Statistics;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.HostTests.Estimation;

/// <summary>Each motion model's cloud against the statistics of its definition.</summary>
public class MotionTests
{
    private const int Speed = 100_000;

    private readonly ParticleCloud _cloud = new(4096);
    private readonly SeededRandom _random = new(1);

    [Theory]
    [InlineData(Units.StepQ8)]
    [InlineData(Units.StepQ8 / 4)]
    [InlineData(2 * Units.StepQ8)]
    public void Constant_velocity_damps_and_adds_process_noise_in_proportion_to_the_time(int timeQ8)
    {
        double time = (double)timeQ8 / Units.StepQ8;
        double keep = Math.Exp(-time / 10);
        double noise = Speed * Math.Sqrt(1 - (keep * keep));
        Array.Fill(_cloud.U, 2 * Speed);

        long added = new ConstantVelocityMotion(Speed, (1 << 24) / 10).Advance(_cloud, _random, timeQ8);

        Assert.Equal(2 * Speed * keep, _cloud.U.Average(), 0.05 * noise);
        Assert.Equal(Speed * (1 + keep) * time, _cloud.X.Average(), 0.05 * noise * time);
        Assert.Equal(noise, Doubles(_cloud.V).StandardDeviation(), 0.04 * noise);
        Assert.Equal(noise, Math.Sqrt(added), 0.01 * noise);
        Assert.InRange(Correlation.Pearson(Doubles(_cloud.U), Doubles(_cloud.V)), -0.05, 0.05);
    }

    [Fact]
    public void Turns_keep_the_speed_and_follow_their_Markov_chain()
    {
        const double Turn = Math.Tau / 16;
        double[][] chances = [[0.5, 0.375, 0.125], [0.125, 0.75, 0.125], [0.125, 0.375, 0.5]];
        JumpMarkovMotion motion = new(Speed, Trig.Turn / 16, 0, 192, 128, 32);
        ParticleCloud cloud = new(64);
        motion.ScatterVelocities(cloud, _random);
        List<(int X, int Y)> moves = [];
        for (int step = 0; step < 2000; step++)
        {
            Array.Clear(cloud.X);
            Array.Clear(cloud.Y);
            motion.Advance(cloud, _random, Units.StepQ8);
            moves.AddRange(cloud.X.Zip(cloud.Y));
        }

        double[] headings = [.. moves.Select(move => Math.Atan2(move.Y, move.X))];
        int[] turns =
            [.. headings.Zip(headings.Skip(cloud.Count), (a, b) => (int)Math.Round(Math.IEEERemainder(b - a, Math.Tau) / Turn))];
        ILookup<int, int> next = turns.Zip(turns.Skip(cloud.Count)).ToLookup(pair => pair.First, pair => pair.Second);

        Assert.DoesNotContain(moves, move => Math.Abs(double.Hypot(move.X, move.Y) - Speed) > 1e-4 * Speed);
        Assert.All(chances, (row, from) => Assert.All(
            row, (chance, to) => Assert.Equal(chance, next[from - 1].Average(turn => turn == to - 1 ? 1 : 0), 0.02)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(-Math.PI)]
    public void Turns_draw_headings_with_the_sideways_moments_of_a_Gaussian(double heading)
    {
        // Sideways, the velocity is 0.2 times the first position's draw and 0.15 times one of its own.
        (double sin, double cos) = Math.SinCos(heading);
        Gaussian belief = new() { Mean = { [0] = 5000, [1] = -7000, [2] = (int)(Speed * cos), [3] = (int)(Speed * sin) } };
        (belief.Factor[0], belief.Factor[5]) = (Speed, Speed / 2);
        (belief.Factor[8], belief.Factor[12]) = ((int)(-0.2 * Speed * sin), (int)(0.2 * Speed * cos));
        (belief.Factor[10], belief.Factor[14]) = ((int)(-0.15 * Speed * sin), (int)(0.15 * Speed * cos));
        JumpMarkovMotion motion = new(Speed, Trig.Turn / 16, 0, 192, 128, 32);

        motion.Draw(belief, _cloud, _random);
        motion.ExposeVelocities(_cloud);

        double[] sideways = [.. _cloud.U.Zip(_cloud.V, (u, v) => ((v * cos) - (u * sin)) / Speed)];
        Assert.Equal((5000, -7000), (_cloud.X.Average(), _cloud.Y.Average()));
        Assert.Equal(Speed / 2, Doubles(_cloud.Y).StandardDeviation(), 0.01 * Speed);
        Assert.Equal(0, sideways.Average(), 0.005);
        Assert.Equal(0.25, sideways.StandardDeviation(), 0.01);
        Assert.Equal(0.8, Correlation.Pearson(sideways, Doubles(_cloud.X)), 0.02);
    }

    [Theory]
    [InlineData(Speed / 100, 24)]
    [InlineData(Speed / 2, 37)]
    [InlineData(4 * Speed, 64)]
    public void A_thinning_filter_takes_more_particles_the_wider_its_belief_and_all_for_a_search(int spread, int particles)
    {
        ParticleFilter filter = new(64, 1, new JumpMarkovMotion(Speed, Trig.Turn / 16, 0, 192, 128, 32), 1) { Thins = true };
        GaussianMixture belief = new(1) { Count = 1, Weights = { [0] = 1 } };
        belief.Components[0].Factor[0] = belief.Components[0].Factor[5] = spread;

        filter.Start(belief, 0, 1);
        int thinned = filter.Cloud.Count;
        filter.Start(new Box { MaxX = Speed, MaxY = Speed });

        Assert.Equal((particles, 64), (thinned, filter.Cloud.Count));
    }

    [Fact]
    public void A_random_walk_fills_its_disc_evenly()
    {
        RandomWalkMotion motion = new(Speed);

        motion.Advance(_cloud, _random, Units.StepQ8);

        double[] radii = [.. _cloud.X.Zip(_cloud.Y, (x, y) => double.Hypot(x, y) / Speed)];
        Assert.InRange(radii.Max(), 0.99, 1.0001);
        Assert.Equal(0.25, radii.Average(radius => radius < 0.5 ? 1 : 0), 0.01);
        Assert.Equal(0, _cloud.X.Average(), 0.01 * Speed);
        Assert.Equal(motion.StepVariance, Doubles(_cloud.Y).Variance(), 0.02 * motion.StepVariance);
    }

    private static IEnumerable<double> Doubles(int[] values) => values.Select(value => (double)value);
}
