using NanoMote.Coding;
using NanoMote.Declarations;

namespace NanoMote.HostTests.Firmware;

/// <summary>Whole networks, from their configuration files to the records at the computer.</summary>
[Collection(Bench.Collection)]
public class TrackingTests
{
    private const string Rss = """models.hc-sr04={"kind":"rss","ref_power_dbm":-50,"exponent":2,"sigma_db":1}""";
    private const string Binary = """models.hc-sr04={"kind":"binary","radius_m":1.6}""";
    private const string Sound = """models.hc-sr04={"kind":"amplitude","amplitude":200,"noise":5}""";

    [Theory]
    [InlineData("protocol=central")]
    [InlineData("protocol=parallel")]
    [InlineData("filter.kind=auxiliary")]
    public void A_provisioned_test_grid_boots_from_its_files_and_tracks(string setting)
    {
        Bench bench = new(setting);
        bench.Room.Loss = 0.05;

        bench.Start(15).AssertTracks(30, 0.15);

        Assert.All(bench.Room.Chips, chip => Assert.Equal(1, chip.Boots));
        Assert.All(bench.Room.Chips, chip => Assert.StartsWith("nanoMote: mote ", Assert.Single(chip.Lines)));
    }

    [Fact]
    public void Clocks_agree_within_a_few_milliseconds_though_idle_boards_see_events_a_tick_late()
    {
        // A fake chip executes in no time, and the plan must know that.
        Bench bench = new Bench("microseconds_per_instruction=0.001").Start(90);

        long[] aheadUs = [.. bench.Room.Chips.Select(chip =>
        {
            Chip.Current = chip;
            return chip.Loop!.Board.Mote!.NetworkUs - chip.NowUs;
        })];

        Assert.InRange(aheadUs.Max() - aheadUs.Min(), 0, 5000);
    }

    [Fact]
    public void With_the_shortest_slots_the_last_sensor_to_ping_still_has_a_far_echo_before_the_step_ends()
    {
        Bench bench = new("hardware.ping_slot_s=0.044", "filter.active_sensors=8", "monitor.forward_readings=true");
        bench.Room.Target = _ => (3.1, 2.4);

        bench.Start(15);

        Assert.All(bench.Sensors, chip => Assert.NotEmpty(bench.Samples(chip)));
    }

    [Fact]
    public void Sensors_that_sleep_between_their_windows_still_track()
    {
        Bench bench = new Bench("hardware.sleep=light").Start(15);
        long[] sleptUs = [.. bench.Sensors.Select(chip => chip.SleptUs)];

        bench.AssertTracks(20, 0.15);

        Assert.All(bench.Sensors.Zip(sleptUs), pair => Assert.InRange((pair.First.SleptUs - pair.Second) / 20e6, 0.6, 1));
        Assert.Equal(0, bench.Gateway.SleptUs);
    }

    [Fact]
    public void The_udp_radio_and_uplink_track_with_sntp_at_the_gateway_alone()
    {
        Bench bench = new(
        [
            .. Bench.OnWifi, "hardware.radio=udp", "hardware.uplink=udp", $"hardware.uplink_host={FakeRoom.Computer}",
            "hardware.sntp_server=time.example",
        ]);
        bench.Room.AccessPointChannel = 6;

        bench.Start(20).AssertTracks(15, 0.15);

        Assert.All(bench.Room.Chips, chip => Assert.Equal(chip == bench.Gateway ? "time.example" : null, chip.Wifi.SetBy));
        Assert.All(bench.Room.Chips, chip => Assert.Empty(chip.EspNow.Sent));
        Assert.True(bench.Gateway.Said(" ms is 2030-01-02 03:04:"));
    }

    [Theory]
    [InlineData("esp-now")]
    [InlineData("udp")]
    public void Ble_sensors_track_the_tag_board_and_not_a_stranger(string radio)
    {
        Bench bench = new([.. Bench.OnWifi, Rss, $"hardware.radio={radio}"]);
        foreach (FakeChip chip in bench.Sensors)
        {
            chip.Bluetooth.Dbm = us => -50 - (20 * Math.Log10(chip.DistanceM(us)));
        }

        for (long us = 0; us < 40_000_000; us += 30_000)
        {
            bench.Room.At(us, () => bench.Room.Chips.ForEach(chip => chip.Bluetooth.Hear(2, -20, 0xFFFF, [1, 2, 3, 4])));
        }

        bench.Start(20).AssertTracks(20, 0.3);
    }

    [Fact]
    public void Ble_sensors_track_in_a_crowd_whose_advertisements_are_pending_when_a_scan_is_to_stop()
    {
        Bench bench = new(Rss);
        bench.Room.Crowd = 5;
        bench.Sensors.ToList().ForEach(chip => chip.Bluetooth.Dbm = us => -50 - (20 * Math.Log10(chip.DistanceM(us))));

        bench.Start(20).AssertTracks(20, 0.3);

        Assert.All(bench.Sensors, chip => Assert.Equal(0, chip.Bluetooth.BlockedStops));
    }

    [Theory]
    [InlineData("edge", "none", "false")]
    [InlineData("edge", "light", "false")]
    [InlineData("polled", "light", "true")]
    public void Detectors_say_whether_their_line_was_active_in_each_step_and_track_coarsely(
        string kind, string sleep, string activeLow)
    {
        Bench bench = new(
            Binary, $"hardware.sleep={sleep}", "monitor.forward_readings=true",
            $$"""hardware.drivers.hc-sr04={"kind":"{{kind}}","active_low":{{activeLow}}}""");
        foreach (FakeChip chip in bench.Sensors)
        {
            chip.Pins.Line = us => (chip.DistanceM(us) < 1.6) != bool.Parse(activeLow);
        }

        // Half a detector's radius. Guessing the middle of the path would give 1 m.
        bench.Start(15).AssertTracks(40, 0.8);

        Assert.All(bench.Sensors, chip =>
        {
            int Near(long us) => chip.DistanceM(us) < 1.6 ? 1 : 0;
            var steady = bench.Samples(chip).Where(sample => Near(sample.EndUs - 520_000) == Near(sample.EndUs)).ToList();
            Assert.NotEmpty(steady);
            Assert.All(steady, sample => Assert.Equal(Near(sample.EndUs), sample.Value));
        });
    }

    [Fact]
    public void Microphones_on_the_adc_track_a_tone()
    {
        Bench bench = new(Sound);
        foreach (FakeChip chip in bench.Sensors)
        {
            chip.Pins.Analogue = us => 2000 + (200 * Math.Sqrt(2) / chip.DistanceM(us) * Math.Sin(2 * Math.PI * 440e-6 * us));
        }

        bench.Start(12).AssertTracks(15, 0.15);
    }

    [Fact]
    public void Health_reaches_the_computer_with_the_boards_own_figures()
    {
        Bench bench = new(Rss);
        bench["s3"].FreeHeapBytes = 12_345;

        bench.Start(10)["s3"].Boot();
        bench.Room.Run(15);

        Assert.Equal(1, bench.Health("s3", HealthFigure.Resets));
        Assert.Equal(0, bench.Health("east", HealthFigure.Resets));
        Assert.Equal(12_345, bench.Health("s3", HealthFigure.FreeHeapBytes));
        Assert.InRange(bench.Health("s3", HealthFigure.UptimeS), 8, 15);

        // The fake Bluetooth stack takes 60 ms to start.
        Assert.InRange(bench.Health("s3", HealthFigure.WorstStepMs), 60, 65);
    }

    [Theory]
    [InlineData(6, true)]
    [InlineData(null, false)]
    public void A_gateway_spends_one_boot_on_sntp_and_then_tracks_on_the_networks_channel(int? accessPointChannel, bool getsTime)
    {
        Bench bench = new([.. Bench.OnWifi, "hardware.sntp_server=time.example"]);
        bench.Room.AccessPointChannel = accessPointChannel;

        bench.Start(90).AssertTracks(10, 0.15);

        Assert.Equal((2, 1), (bench.Gateway.Boots, bench.Gateway.Wifi.Channel));
        Assert.Equal(getsTime, bench.Gateway.Said(" UTC"));
    }
}
