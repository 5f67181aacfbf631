using NanoMote.Coding;
using NanoMote.Firmware;
using NanoMote.Motes;

namespace NanoMote.HostTests.Firmware;

[Collection(Bench.Collection)]
public class FailureTests
{
    private static readonly string _configA = FlashFiles.PathOf(StoredFile.ConfigA);
    private static readonly string _configB = FlashFiles.PathOf(StoredFile.ConfigB);

    [Fact]
    public void A_sensor_whose_driver_throws_is_retried_reported_and_comes_back()
    {
        Bench bench = new Bench("filter.active_sensors=8").Start(10);
        FakeChip chip = bench["s2"];

        chip.Pins.IsBroken = true;
        bench.AssertTracks(12, 0.15);
        chip.Pins.IsBroken = false;

        Assert.True(chip.Said("sensor failure 1: the driver broke"));
        Assert.InRange(bench.Health("s2", HealthFigure.SensorFailures), 3, 7);
        Assert.Equal(0, chip.Pins.Claimed);
        bench.Room.Run(12);
        Assert.Equal((2, 1), (chip.Pins.Claimed, chip.Boots));
    }

    [Fact]
    public void An_unplugged_hc_sr04_is_reported()
    {
        Bench bench = new();
        bench["s2"].Pins.IsUnplugged = true;

        bench.Start(20);

        Assert.True(bench["s2"].Said("no pulse on the echo pin"));
        Assert.NotEqual(0, bench.Health("s2", HealthFigure.SensorFailures));
        Assert.Equal(0, bench.Health("s1", HealthFigure.SensorFailures));
    }

    [Fact]
    public void A_radio_that_will_not_start_is_retried_ever_more_slowly_and_then_joins()
    {
        Bench bench = new();
        FakeEspNow radio = bench["s2"].EspNow;
        radio.FailsToOpen = true;

        bench.Start(12);
        radio.FailsToOpen = false;

        Assert.Equal(6, radio.Opens);
        bench.Room.Run(40);
        Assert.Equal(6, bench.Health("s2", HealthFigure.RadioFailures));
        Assert.NotEqual(0, bench.Health("s2", HealthFigure.RadioDrops));
    }

    [Theory]
    [InlineData(5, 0, 0)]
    [InlineData(11, 0, 1)]
    [InlineData(0, 1, 1)]
    public void A_send_without_memory_is_tried_again_and_a_radio_that_stays_stuck_is_restarted(
        int refusals, int lost, int restarts)
    {
        Bench bench = new Bench().Start(10);
        FakeEspNow radio = bench.Gateway.EspNow;
        int before = radio.Sent.Count;

        (radio.Refusals, radio.LostCompletions) = (refusals, lost);
        bench.Room.Run(2);
        bench.AssertTracks(8, 0.15);

        Assert.Equal(1 + restarts, radio.Opens);
        Assert.Equal(restarts, bench.Health("west", HealthFigure.RadioFailures));
        int[] counters = [.. radio.Sent.Skip(before - 1).Select(CounterOf)];
        Assert.True(restarts != 0 || counters.SequenceEqual(Enumerable.Range(counters[0], counters.Length)), "A frame was lost.");
    }

    [Fact]
    public void A_runtime_whose_esp_now_cannot_read_is_named_with_its_cure_before_any_frame_comes()
    {
        Bench bench = new();
        FakeChip chip = bench["s1"];
        chip.EspNow.HasFaultyRead = true;

        chip.Boot();
        bench.Room.Run(1);

        Assert.True(chip.Said("radio failure 1: this runtime's ESP-NOW is faulty: ReadPacket throws. Flash with another"));
        Assert.Empty(chip.EspNow.Sent);
    }

    [Fact]
    public void A_flood_overflows_the_drivers_queue_and_is_counted()
    {
        Bench bench = new Bench().Start(10);

        for (int i = 0; i < 25; i++)
        {
            bench.Gateway.EspNow.Hear(new byte[40]);
        }

        bench.AssertTracks(8, 0.15);
        Assert.Equal(15, bench.Health("west", HealthFigure.RadioDrops));
    }

    [Fact]
    public void Lost_notices_do_not_leave_every_later_frame_waiting_in_the_driver()
    {
        Bench bench = new Bench().Start(10);

        bench.Gateway.EspNow.LostNotices = 7;
        bench.Room.Run(3);

        Assert.Equal(0, bench.Gateway.EspNow.Waiting);
        bench.AssertTracks(5, 0.15);
    }

    [Fact]
    public void An_access_point_on_another_channel_is_named_as_the_cause()
    {
        Bench bench = new([.. Bench.OnWifi, "hardware.uplink=udp", $"hardware.uplink_host={FakeRoom.Computer}"]);
        bench.Room.AccessPointChannel = 6;

        Assert.True(bench.Start(8).Gateway.Said("the radio is not on channel 1"));
    }

    [Fact]
    public void A_udp_network_rejoins_after_its_access_point_was_off()
    {
        Bench bench = new Bench([.. Bench.OnWifi, "hardware.radio=udp"]).Start(12);

        bench.Room.AccessPointChannel = null;
        bench.Room.Run(30);
        bench.Room.AccessPointChannel = 1;
        bench.Room.Run(40);

        bench.AssertTracks(8, 0.15);
        Assert.True(bench.Gateway.Said("Wi-Fi failure 1"));
        Assert.Equal(1, bench.Gateway.Boots);
    }

    [Theory]
    [InlineData("usb")]
    [InlineData("serial")]
    public void A_broken_serial_link_is_opened_again_and_commands_on_it_reach_the_mote(string uplink)
    {
        Bench bench = new Bench($"hardware.uplink={uplink}").Start(10);

        bench.Gateway.Serial.IsBroken = true;
        bench.Room.Run(2);
        bench.Gateway.Serial.IsBroken = false;
        bench.Room.Run(3);
        bench.Gateway.Serial.Type([1, 2, 3, 0xC0]);

        bench.AssertTracks(6, 0.15);
        Assert.True(bench.Gateway.Said("uplink failure 1"));
        Assert.Equal(1, bench.Health("west", HealthFigure.Malformed));
    }

    [Fact]
    public void A_stuck_gateway_reboots_and_tracks_again_without_reusing_a_counter()
    {
        Bench bench = new Bench().Start(10);

        bench.Gateway.IsStuck = true;
        bench.Room.Run(Watchdog.TimeoutMs / 1000.0);
        Assert.Equal(1, bench.Gateway.Boots);
        bench.Room.Run(40);

        bench.AssertTracks(10, 0.15);
        Assert.True(bench.Gateway.Said("stuck"));
        Assert.Equal(1, bench.Health("west", HealthFigure.Resets));
        int[] counters = [.. bench.Gateway.EspNow.Sent.Select(CounterOf)];
        Assert.Equal(counters.Distinct().Order(), counters);
    }

    [Fact]
    public void A_flash_that_fails_sends_nothing_says_so_and_reboots_after_a_pause()
    {
        Bench bench = new();
        bench["s1"].FlashFails = true;

        bench.Start(25);

        Assert.Empty(bench["s1"].EspNow.Sent);
        Assert.True(bench["s1"].Said("rebooting after an error: flash worn out"));
        Assert.Equal(3, bench["s1"].Boots);
    }

    [Fact]
    public void An_error_in_a_running_mote_releases_the_hardware_and_reboots()
    {
        Bench bench = new Bench().Start(10);
        FakeChip chip = bench["s1"];

        chip.HeapIsFull = true;
        bench.Room.Run(5);
        chip.HeapIsFull = false;

        Assert.True(chip.Said("out of memory"));
        Assert.Equal((1, 0), (chip.Boots, chip.Pins.Claimed));
        bench.Room.Run(20);
        Assert.Equal(1, bench.Health("s1", HealthFigure.Resets));
    }

    [Theory]
    [InlineData("missing", "fault 1. There is no configuration")]
    [InlineData("damaged", "fault 4. The configuration fails its checksum")]
    [InlineData("Leader", "this is the Leader image, and the configuration is for Sensor.")]
    [InlineData("SensorUdp", "the configuration is for Sensor.")]
    [InlineData("SensorBle", "the configuration is for Sensor.")]
    public void A_bad_configuration_or_a_wrong_image_leaves_a_safe_state_that_keeps_saying_why(string wrong, string words)
    {
        Bench bench = new();
        FakeChip chip = bench["s1"];
        chip.Image = Bench.Images.GetValueOrDefault(wrong, chip.Image);
        if (wrong == "missing")
        {
            chip.Files.Clear();
        }
        else if (wrong == "damaged")
        {
            chip.Files[_configA][30] ^= 1;
            chip.Files[_configB][31] ^= 1;
        }

        int files = chip.Files.Count;
        chip.Boot();
        bench.Room.Run(60);

        Assert.Equal(12, chip.Lines.Count(line => line.Contains(words, StringComparison.Ordinal)));
        Assert.Equal((1, 0, 0, files), (chip.Boots, chip.EspNow.Opens, chip.Pins.Claimed, chip.Files.Count));
    }

    [Fact]
    public void A_damaged_first_copy_boots_from_the_second_and_says_so()
    {
        Bench bench = new();
        bench.Gateway.Files[_configA][30] ^= 1;

        bench.Start(12).AssertTracks(5, 0.15);

        Assert.True(bench.Gateway.Said("the newest configuration was damaged"));
    }

    [Fact]
    public void A_chip_that_cannot_wake_on_its_pin_stays_awake_and_says_so_once()
    {
        Bench bench = new("""models.hc-sr04={"kind":"binary","radius_m":1.6}""", "hardware.sleep=light");
        bench["s1"].CanWakeOnPin = false;

        bench.Start(15);

        Assert.Single(bench["s1"].Lines, line => line.Contains("stays awake", StringComparison.Ordinal));
        Assert.Equal(0, bench["s1"].SleptUs);
        Assert.NotEqual(0, bench["s2"].SleptUs);
    }

    [Fact]
    public void A_tag_and_a_ble_sensor_retry_a_stack_that_will_not_start()
    {
        Bench bench = new("""models.hc-sr04={"kind":"rss","ref_power_dbm":-50,"exponent":2,"sigma_db":1}""");
        bench.Room.Chips.ForEach(chip => chip.Bluetooth.FailsToStart = true);
        bench.Start(10);
        bench.Room.Chips.ForEach(chip => chip.Bluetooth.FailsToStart = false);
        bench.Sensors.ToList().ForEach(chip => chip.Bluetooth.Dbm = us => -50 - (20 * Math.Log10(chip.DistanceM(us))));

        bench.Room.Run(20);

        bench.AssertTracks(8, 0.3);
        Assert.True(bench["beacon"].Said("beacon failure 1: it is not advertising"));
        Assert.True(bench["s1"].Said("sensor failure 1: no Bluetooth stack"));
    }

    private static int CounterOf(byte[] frame)
    {
        FrameHeader header = new();
        Assert.True(header.TryRead(frame));
        return header.Counter;
    }
}
