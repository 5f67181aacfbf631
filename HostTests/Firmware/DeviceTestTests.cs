using NanoMote.Conformance;
using NanoMote.Declarations;
using NanoMote.Firmware;
using NanoMote.Firmware.DeviceTests;
using NanoMote.Il.Metering;

namespace NanoMote.HostTests.Firmware;

/// <summary>The on-device tests, on a fake chip; and the figures that they carry to a board.</summary>
[Collection(Bench.Collection)]
public class DeviceTestTests
{
    private const string PinsPath = "Firmware/Check/Pins/Pins.cs";

    /// <summary>Called with the conformance program's lines, by the test that pins them for the desktop.</summary>
    internal static void HoldPins(IEnumerable<string> lines)
    {
        int timed = lines.Index().First(line => line.Item.StartsWith("track/velocity-range ", StringComparison.Ordinal)).Index;
        string source = $$"""
            namespace NanoMote.Firmware;

            /// <summary>What the desktop computed. A host test writes this file, as docs/conformance.md says.</summary>
            internal static class Pins
            {
                public const int TimedCase = {{timed}};
                public const long TimedInstructions = {{Metered.Run(Instructions, timed)}};

                public static string[] Lines() => new string[]
                {
            {{string.Join('\n', lines.Select(line => $"        \"{line}\","))}}
                };
            }

            """;
        Assert.True(GoldenFile.Holds(PinsPath, source), $"{PinsPath} is out of date. Run: {GoldenFile.Command("Conformance")}");
    }

    [Fact]
    public void The_timing_run_divides_the_boards_time_by_the_counted_instructions()
    {
        // The timer is read before and after the run.
        FakeChip chip = new(new FakeRoom(), Bench.Images["Sensor"]) { TimerReadUs = Pins.TimedInstructions * 2505 / 1000 };
        Chip.Current = chip;

        TimingTests.MeasureMicrosecondsAnInstruction();

        Assert.Matches(@"--set microseconds_per_instruction=2\.50[45]$", Assert.Single(chip.Lines));
    }

    [Fact]
    public void Cost_takes_the_measured_speed_in_place_of_the_profiles()
    {
        static string Cost(string us) => Cli.Tool.Run(
            "cost", "test-grid", "--runs", "1", "--set", "simulation.steps=12",
            "--set", $"microseconds_per_instruction={us}").Error;

        Assert.DoesNotContain("a leader's step would take", Cost("0.5"));
        Assert.Contains("a leader's step would take", Cost("30"));
    }

    [Theory]
    [InlineData(2.0, false, null)]
    [InlineData(9.0, false, "found nothing")]
    [InlineData(2.0, true, "failed 10 times")]
    public void The_sensor_self_test_prints_ranges_and_tells_no_echo_from_no_sensor(
        double metres, bool unplugged, string? failure)
    {
        Bench bench = new();
        FakeChip chip = bench["s1"];
        (Chip.Current, chip.Blocks, chip.Pins.IsUnplugged, bench.Room.Target) = (chip, true, unplugged, _ => (metres, 0));

        Exception? error = Record.Exception(() => SensorTests.Run(chip));

        Assert.Equal(failure is null, error is null);
        Assert.Contains(failure ?? "", error?.Message ?? "");
        Assert.Equal(failure is null ? 10 : 0, chip.Lines.Count(line => line.StartsWith("read 199", StringComparison.Ordinal)));
    }

    private static long Instructions(int number)
    {
        Case timed = Suite.Create(number)!;
        long before = Meter.Instructions;
        timed.Run();
        return Meter.Instructions - before;
    }
}
