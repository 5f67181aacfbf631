using NanoMote.Estimation;

namespace NanoMote.HostTests.Estimation;

/// <summary>The life of a track. Each test holds for every one of a run of seeds.</summary>
public class TrackerTests
{
    // Twice a range sensor's noise at half a field.
    private const double Near = 0.025;

    private static IEnumerable<int> Seeds => Enumerable.Range(0, 30);

    [Fact]
    public void With_no_readings_it_searches_and_gives_no_estimate()
    {
        Scene scene = new(0, 3, Scene.Motion(), SensorKind.Named("range")) { Reports = _ => false };
        scene.Run(50);

        Assert.Equal((TrackState.Searching, false), (scene.Tracker.State, scene.Tracker.HasEstimate));
    }

    [Fact]
    public void It_finds_a_target_with_no_prior_and_says_so_only_when_a_second_step_agrees() => Assert.All(Seeds, seed =>
    {
        Scene scene = new(seed, 3, Scene.Motion(), SensorKind.Named("range"));
        scene.Step();
        Assert.Equal((TrackState.Searching, true), (scene.Tracker.State, scene.Tracker.HasEstimate));

        scene.Run(4);
        AssertTracking(scene);
    });

    [Fact]
    public void It_notices_a_jump_at_once_and_finds_the_target_again() => Assert.All(Seeds, seed =>
    {
        Scene scene = Scene.Settled(seed);
        scene.Phase += Math.PI;
        scene.Step();
        Assert.Equal(TrackState.Lost, scene.Tracker.State);

        scene.Run(4);
        AssertTracking(scene);
    });

    [Fact]
    public void In_silence_it_coasts_then_is_lost_then_searches() => Assert.All(Seeds, seed =>
    {
        Scene scene = Scene.Settled(seed);
        long variance = scene.Tracker.Estimate.VarX;
        scene.Reports = _ => false;
        Assert.InRange(scene.Run(3), 0, 2 * Near);
        Assert.Equal(TrackState.Tracking, scene.Tracker.State);
        Assert.True(scene.Tracker.Estimate.VarX > 4 * variance);

        scene.Run(Scene.CoastLimitSteps);
        Assert.Equal((TrackState.Lost, true), (scene.Tracker.State, scene.Tracker.HasEstimate));

        scene.Run(Scene.CoastLimitSteps);
        Assert.Equal((TrackState.Searching, false), (scene.Tracker.State, scene.Tracker.HasEstimate));
    });

    [Theory]
    [InlineData(Scene.CoastLimitSteps - 1)]
    [InlineData(Scene.CoastLimitSteps + 5)]
    [InlineData(1000)]
    public void It_has_the_target_again_soon_after_a_gap(int steps) => Assert.All(Seeds, seed =>
    {
        Scene scene = Scene.Settled(seed);
        scene.Reports = _ => false;
        scene.Run(steps);
        scene.Reports = _ => true;
        scene.Run(5);

        AssertTracking(scene);
    });

    [Theory]
    [InlineData("range", 3 * Units.Span / 2)]
    [InlineData("range", 0)]
    [InlineData("range", Units.ReadingLimit)]
    [InlineData("range", -Units.ReadingLimit)]
    [InlineData("rss", 40 * 256)]
    [InlineData("rss", Units.ReadingLimit)]
    [InlineData("rss", -Units.ReadingLimit)]
    [InlineData("amplitude", 5000 * 256)]
    [InlineData("amplitude", Units.ReadingLimit)]
    [InlineData("amplitude", -Units.ReadingLimit)]
    public void One_absurd_reading_does_no_more_than_its_absence(string kind, int value) => Assert.All(Seeds, seed =>
    {
        int sensor = seed % 9;
        Scene misled = Scene.Settled(seed, kind);
        Scene spared = Scene.Settled(seed, kind);
        misled.Fault = reporter => reporter == sensor ? value : null;
        spared.Reports = reporter => reporter != sensor;
        misled.Step();
        spared.Step();

        Assert.Equal(TrackState.Tracking, misled.Tracker.State);
        Assert.Equal(spared.Tracker.RejectedReadings + 1, misled.Tracker.RejectedReadings);
        Assert.Equivalent(spared.Tracker.Estimate, misled.Tracker.Estimate);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(Units.ReadingLimit)]
    public void A_sensor_that_is_stuck_from_the_start_does_not_hide_the_target(int value) => Assert.All(Seeds, seed =>
    {
        Scene scene = new(seed, 3, Scene.Motion(), SensorKind.Named("range")) { Fault = s => s == seed % 9 ? value : null };
        scene.Run(10);

        Assert.InRange(scene.Run(50), 0, Near / 2);
        AssertTracking(scene);
    });

    [Fact]
    public void Silent_sensors_are_done_without() => Assert.All(Seeds, seed =>
    {
        Scene scene = Scene.Settled(seed);
        scene.Reports = sensor => sensor % 3 != seed % 3 && scene.Random.NextDouble() < 0.5;

        Assert.InRange(scene.Run(100), 0, Near);
    });

    [Fact]
    public void Readings_at_uneven_times_are_placed_in_time() => Assert.All(Seeds, seed =>
    {
        // Taking them for the end of the step would cost half a step's movement.
        Scene scene = new(seed, 3, Scene.Motion(), SensorKind.Range(Scene.Speed / 20));
        scene.Age = _ => scene.Random.NextDouble();
        scene.Run(10);

        Assert.InRange(scene.Run(100), 0, Scene.Speed / 5);
    });

    [Theory]
    [InlineData("velocity", 0.005)]
    [InlineData("velocity", 0.0002)]
    [InlineData("turns", 0.005)]
    [InlineData("turns", 0.0002)]
    [InlineData("walk", 0.005)]
    [InlineData("walk", 0.0002)]
    public void One_reading_a_step_from_four_sensors_in_turn_is_enough(string motion, double noise) => Assert.All(Seeds, seed =>
    {
        Scene scene = new(seed, 2, Scene.Motion(motion), SensorKind.Range(noise));
        scene.Reports = sensor => sensor == scene.Time % 4;
        scene.Run(30);

        Assert.InRange(scene.Run(100), 0, 3 * Scene.Speed);
    });

    private static void AssertTracking(Scene scene)
    {
        Assert.Equal(TrackState.Tracking, scene.Tracker.State);
        Assert.InRange(scene.Error, 0, Near);
    }
}
