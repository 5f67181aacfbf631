using NanoMote.Estimation;

namespace NanoMote.HostTests.Estimation;

/// <summary>Tracks with each kind of sensor and each motion model, from no prior.</summary>
public class SensorKindTests
{
    private const int Runs = 20;
    private const int Steps = 100;

    // The limits are in fields, a quarter to a half above the error that is usual.
    public static TheoryData<string, string, double> Cases => new()
    {
        { "velocity", "range", 0.007 },
        { "velocity", "rss", 0.04 },
        { "velocity", "amplitude", 0.012 },
        { "turns", "range", 0.005 },
        { "turns", "rss", 0.035 },
        { "turns", "amplitude", 0.008 },
        { "walk", "range", 0.008 },
        { "walk", "amplitude", 0.014 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Nine_sensors_with_gains_and_heights_give_a_close_track_and_an_honest_ellipse(
        string motion, string kind, double limit) =>
        AssertTracks(seed => new Scene(seed, 3, Scene.Motion(motion), SensorKind.Named(kind)), limit);

    [Theory]
    [InlineData("velocity")]
    [InlineData("turns")]
    public void Binary_sensors_alone_place_a_target_within_a_fifth_of_their_spacing(string motion) =>
        AssertTracks(seed => new Scene(seed, 5, Scene.Motion(motion), SensorKind.Named("binary")), 0.25 / 5);

    [Theory]
    [InlineData("velocity")]
    [InlineData("turns")]
    [InlineData("walk")]
    public void All_four_kinds_work_in_one_field(string motion) =>
        AssertTracks(seed => new Scene(seed, 5, Scene.Motion(motion), Kinds("range", "rss", "amplitude", "binary")), 0.007);

    [Fact]
    public void Binary_sensors_improve_on_the_signal_strengths_that_they_are_mixed_with()
    {
        static Scene Mixed(int seed) => new(seed, 5, Scene.Motion(), Kinds("binary", "rss"));

        double alone = Score(seed =>
        {
            Scene scene = Mixed(seed);
            scene.Reports = sensor => scene.Sensors.Model[sensor] == 1;
            return scene;
        }).Error;

        Assert.InRange(Score(Mixed).Error, 0, 0.95 * alone);
    }

    [Theory]
    [InlineData("velocity")]
    [InlineData("turns")]
    [InlineData("walk")]
    public void Ranges_near_the_finest_length_keep_their_precision(string motion)
    {
        const double Noise = 2.0 * Units.Finest / Units.Span;

        AssertTracks(seed => new Scene(seed, 2, Scene.Motion(motion), SensorKind.Range(Noise)), 1.3 * Noise);
    }

    [Fact]
    public void Amplitudes_near_the_reading_limit_keep_their_precision() =>
        AssertTracks(seed => new Scene(seed, 3, Scene.Motion(), SensorKind.Amplitude(1000)), 0.0002);

    private static SensorKind[] Kinds(params string[] names) => [.. names.Select(SensorKind.Named)];

    private static void AssertTracks(Func<int, Scene> create, double limit)
    {
        (double error, double tracking, double coverage) = Score(create);

        Assert.InRange(error, 0, limit);
        Assert.InRange(tracking, 0.99, 1);
        Assert.InRange(coverage, 0.85, 0.99);
    }

    /// <summary>The root mean square error, the share of steps spent tracking, and the share in the 95 % ellipse.</summary>
    private static (double Error, double Tracking, double Coverage) Score(Func<int, Scene> create)
    {
        List<(double Error, bool IsTracking, bool IsCovered)> steps = [];
        foreach (Scene scene in Enumerable.Range(0, Runs).Select(create))
        {
            scene.Run(20);
            for (int step = 0; step < Steps; step++)
            {
                steps.Add((scene.Step(), scene.Tracker.State == TrackState.Tracking, scene.IsInEllipse));
            }
        }

        return (
            Math.Sqrt(steps.Average(step => step.Error * step.Error)),
            steps.Average(step => step.IsTracking ? 1 : 0),
            steps.Average(step => step.IsCovered ? 1 : 0));
    }
}
