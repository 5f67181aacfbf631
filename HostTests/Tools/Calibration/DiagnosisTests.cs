using NanoMote.Calibration;
using NanoMote.Deployments;

namespace NanoMote.HostTests.Calibration;

public sealed class DiagnosisTests
{
    private static readonly Venue _ranges = new(SensorKind.Range, 10, 5, 0.5, 0.8, 0.05) { Outliers = 0.1 };
    private static readonly Venue _signals = new(SensorKind.Rss, 20, 6, 0.5, 1, 3) { Outliers = 0.1 };

    [Fact]
    public void A_sound_walk_gets_no_warning()
    {
        Assert.Empty(Examine(_ranges.Walk(1)).Warnings);
        Assert.Empty(Examine(_signals.Walk(1)).Warnings);
    }

    [Fact]
    public void The_range_scale_offsets_and_noise_are_found_among_outliers()
    {
        SensorFit fit = Examine(_ranges.Walk(1)).Fit;

        Assert.Equal(Venue.Scale, fit.Slope, 0.005);
        Assert.Equal(_ranges.Noise, fit.Noise, 0.01);
        Assert.All(_ranges.Sensors, (sensor, i) => Assert.Equal(_ranges.GainOf(i), fit.Gain(sensor.Id), 0.03));
    }

    [Fact]
    public void The_path_loss_and_gains_are_found_among_outliers()
    {
        SensorFit fit = Examine(_signals.Walk(1)).Fit;
        RssSpec model = Assert.IsType<RssSpec>(fit.Model());

        Assert.Equal(Venue.Exponent, model.Exponent, 0.15);
        Assert.Equal(_signals.Noise, model.SigmaDb, 0.3);
        Assert.All(_signals.Sensors, (sensor, i) =>
            Assert.Equal(10, _signals.Invert(i, model.Expected(10, fit.Gain(sensor.Id))), 0.8));
        Assert.False(fit.ErrorsPersist);
    }

    [Theory]
    [InlineData(2, "s taken from")]
    [InlineData(-5, "s added to")]
    public void An_offset_between_the_clocks_is_measured(double offsetS, string advice)
    {
        CalibrationWalk walk = Change(_ranges.Walk(1), reading => reading with { TimeS = reading.TimeS + offsetS });

        Assert.Equal(-offsetS, ClockOffset.Find(new PairedWalk(walk))!.Value, 0.06);
        Assert.Contains(advice, Outcome(walk), StringComparison.Ordinal);
    }

    [Fact]
    public void A_sensor_never_heard_is_named()
    {
        CalibrationWalk walk = _ranges.Walk(1);

        string warning =
            Assert.Single(Examine(walk with { Readings = [.. walk.Readings.Where(r => r.Sensor != "s3")] }).Warnings);

        Assert.Matches("^Never heard.*: s3\\.", warning);
    }

    [Fact]
    public void A_misplaced_sensor_is_named()
    {
        CalibrationWalk walk = _ranges.Walk(1);
        walk = walk with { Sensors = [.. walk.Sensors.Select(sensor => sensor.Id == "s2" ? sensor with { X = 9 } : sensor)] };

        Assert.Matches("^Many outliers.*: s2\\.", Assert.Single(Examine(walk).Warnings));
    }

    [Fact]
    public void A_target_that_stood_still_gives_a_field_and_a_warning()
    {
        CalibrationResult result = Calibrator.Run((_ranges with { SpeedMps = 0, DurationS = 10 }).Walk(1));

        Assert.Contains(result.Warnings, warning => warning.StartsWith("The walk covers only", StringComparison.Ordinal));
        Assert.InRange(result.Replay.RmseM, 0, _ranges.Noise);
    }

    [Fact]
    public void A_wrong_slope_from_a_short_path_is_replaced_by_the_textbook_one()
    {
        CalibrationWalk walk = (_signals with { SpeedMps = 0.05, Noise = 4, IntervalS = 0.05 }).Walk(1);

        (SensorFit fit, IReadOnlyList<string> warnings) =
            Examine(Change(walk, reading => reading with { Value = -130 - reading.Value }));

        Assert.Equal(-20, fit.Slope);
        Assert.Contains(warnings, warning => warning.Contains("has the wrong sign", StringComparison.Ordinal));
    }

    [Fact]
    public void Readings_in_a_hole_of_the_truth_are_left_out()
    {
        CalibrationWalk walk = _ranges.Walk(1);
        walk = walk with { Truth = new([.. walk.Truth.Points.Where(point => point.TimeS is < 30 or > 70)]) };

        (SensorFit fit, IReadOnlyList<string> warnings) = Examine(walk);

        Assert.Equal(_ranges.Noise, fit.Noise, 0.01);
        Assert.Contains("of 1,000 readings fall in the truth's time", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("other clock", "no reading falls in the truth's time")]
    [InlineData("too short", "Record a longer walk")]
    [InlineData("one sensor", "only sensor \"s0\" was heard")]
    [InlineData("millimetres", "Give ranges and positions in metres")]
    [InlineData("signals as ranges", "use --kind rss")]
    [InlineData("ranges as signals", "use --kind range")]
    [InlineData("no minus sign", "minus sign")]
    [InlineData("another walk", "distance explains only")]
    [InlineData("stuck sensors", "one value throughout")]
    public void Hopeless_input_is_refused_with_its_cure(string fault, string cure)
    {
        CalibrationWalk ranges = _ranges.Walk(1);
        CalibrationWalk signals = _signals.Walk(1);
        CalibrationWalk walk = fault switch
        {
            "other clock" => Change(ranges, reading => reading with { TimeS = reading.TimeS + 1.7e9 }),
            "too short" => ranges with { Readings = [.. ranges.Readings.Take(15)] },
            "one sensor" => ranges with { Readings = [.. ranges.Readings.Where(reading => reading.Sensor == "s0")] },
            "millimetres" => Change(ranges, reading => reading with { Value = 1000 * reading.Value }),
            "signals as ranges" => signals with { Kind = SensorKind.Range },
            "ranges as signals" => ranges with { Kind = SensorKind.Rss },
            "no minus sign" => Change(signals, reading => reading with { Value = -reading.Value }),
            "another walk" => ranges with { Truth = _ranges.Walk(2).Truth },
            _ => Change(signals, reading => reading with { Value = -70 }),
        };

        string message = Assert.Throws<InputException>(() => Examine(walk)).Message;

        Assert.StartsWith("readings.csv: ", message, StringComparison.Ordinal);
        Assert.Contains(cure, message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.001, 0.005, 0.007)]
    [InlineData(2, 1.99, 2.01)]
    public void A_sensors_interval_is_found_at_any_rate(double intervalS, double minS, double maxS) =>
        Assert.InRange(new PairedWalk((_ranges with { IntervalS = intervalS, DurationS = 10 }).Walk(1)).IntervalS, minS, maxS);

    [Fact]
    public void What_is_replayed_does_not_grow_with_the_walk()
    {
        PairedWalk walk = new((_ranges with { DurationS = 7200 }).Walk(1));

        Excerpt[] excerpts = Excerpt.From(walk, shortestStepS: 0.2);

        Assert.InRange(excerpts.Sum(excerpt => excerpt.DurationS), 300, 400);
        Assert.InRange(excerpts[^1].Readings[0].TimeS, 5400, 7200);
    }

    private static CalibrationWalk Change(CalibrationWalk walk, Func<Reading, Reading> change) =>
        walk with { Readings = [.. walk.Readings.Select(change)] };

    private static string Outcome(CalibrationWalk walk)
    {
        try
        {
            return string.Join(' ', Examine(walk).Warnings);
        }
        catch (InputException refusal)
        {
            return refusal.Message;
        }
    }

    /// <summary>The part of a calibration that comes before the replays.</summary>
    private static (SensorFit Fit, IReadOnlyList<string> Warnings) Examine(CalibrationWalk recorded)
    {
        PairedWalk walk = new(recorded);
        Diagnosis diagnosis = new(walk);
        SensorFit fit = Calibrator.FitSensors(walk, diagnosis);
        diagnosis.CheckSensors(fit.Report(walk));
        return (fit, diagnosis.Warnings);
    }
}
