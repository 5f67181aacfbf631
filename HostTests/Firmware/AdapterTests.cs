using NanoMote.Coding;
using NanoMote.Declarations;
using NanoMote.Firmware;
using NanoMote.Motes;

namespace NanoMote.HostTests.Firmware;

/// <summary>One adapter at a time, on a chip whose waits take their time.</summary>
[Collection(Bench.Collection)]
public class AdapterTests
{
    private readonly FakeRoom _room = new();
    private readonly FakeChip _chip;
    private readonly Board _board;

    public AdapterTests()
    {
        Chip.Current = _chip = new FakeChip(_room, SensorImage.Parts) { Blocks = true };
        _board = new Board(_chip)
        {
            Config = new(new Timetable { StepMs = 500, WatchSteps = 2 }, new TimeConfig()) { Sensor = new() { LeadMs = 60 } },
            Hardware = new()
            {
                InputPin = 26,
                TriggerPin = 25,
                AdcChannel = 6,
                MaxRangeMm = 4000,
                SampleMs = 50,
                AdcStepMicro = 1_000_000,
            },
        };
    }

    [Theory]
    [InlineData(-20, 0.05)]
    [InlineData(-20, 3.99)]
    [InlineData(20, 2)]
    [InlineData(45, 3.99)]
    public void A_range_is_right_at_any_temperature(double airC, double metres)
    {
        (_room.AirC, _room.Target, _board.Hardware.AirDeciC) = (airC, _ => (metres, 0), (int)(10 * airC));

        int mm = Assert.Single(Read(new UltrasonicSensor(_board), 55));

        Assert.InRange(mm, (1000 * metres) - 2, (1000 * metres) + 2);
    }

    [Fact]
    public void The_speed_of_sound_is_within_its_stated_error() => Assert.All(Enumerable.Range(-500, 1351), deciC =>
        Assert.InRange(UltrasonicSensor.SoundMmPerS(deciC) / (331_300 * Math.Sqrt(1 + (deciC / 2731.5))), 0.998, 1.002));

    [Theory]
    [InlineData(4.01, false, 1, 0)]
    [InlineData(9, false, 1, 0)]
    [InlineData(2, true, 0, 1)]
    public void No_echo_is_neither_a_reading_nor_a_failure_but_no_pulse_is_a_failure(
        double metres, bool unplugged, int noEchoes, int failures)
    {
        (_room.Target, _chip.Pins.IsUnplugged, _board.Hardware.AirDeciC) = (_ => (metres, 0), unplugged, 200);
        UltrasonicSensor sensor = new(_board);

        Assert.Empty(Read(sensor, 60));
        Assert.Equal((noEchoes, failures), (sensor.NoEchoes, sensor.Failures));
    }

    [Theory]
    [InlineData(false, 1500, 0, 1500)]
    [InlineData(true, 1500, 0, 0)]
    [InlineData(true, 2047.5, 2047.5, 2047.5)]
    [InlineData(true, 300, 4, 4)]
    public void The_adc_gives_a_levels_mean_and_a_sounds_root_mean_square(bool sound, double mean, double swing, double counts)
    {
        int sample = 0;
        _chip.Pins.Analogue = _ => mean + (sample++ % 2 == 0 ? swing : -swing);
        _board.Hardware.Driver = sound ? SensorDriver.AdcSound : SensorDriver.AdcLevel;

        Assert.Equal(1000 * counts, Assert.Single(Read(new AdcSensor(_board), 60)), 1.0);
    }

    [Fact]
    public void A_polled_detector_gives_one_reading_a_step_and_keeps_a_pulse_for_it()
    {
        (_board.Hardware.Driver, _board.Config!.Sensor!.LeadMs) = (SensorDriver.BinaryPolled, 500);
        _chip.Pins.Line = us => us is > 600_000 and < 660_000;

        Assert.Equal([0, 1000, 0], Read(new DetectorSensor(_board), 1500));
    }

    [Theory]
    [InlineData("none")]
    [InlineData("light")]
    public void An_edge_detector_reports_a_pulse_that_no_poll_would_see(string sleep)
    {
        Bench bench = new Bench("""models.hc-sr04={"kind":"binary","radius_m":1.6}""", $"hardware.sleep={sleep}").Start(20);
        FakeChip chip = bench["s1"];
        int Reports() => chip.EspNow.Sent.Count(frame => new FrameHeader() is var header && header.TryRead(frame)
            && header.Kind == FrameKind.Report);
        int before = Reports();

        chip.Pins.Line = us => us is > 21_200_000 and < 21_209_000;
        bench.Room.Run(5);

        Assert.Equal(0, before);
        Assert.NotEqual(0, Reports());
    }

    [Fact]
    public void The_authentication_tag_is_the_hmac_of_the_frames_first_bytes_whatever_came_before()
    {
        byte[] key = [.. Enumerable.Range(1, 32).Select(n => (byte)n)];
        byte[] frame = [.. Enumerable.Range(0, 250).Select(n => (byte)n)];
        HmacAuthenticator authenticator = new(key);
        byte[] tag = new byte[8];

        Assert.All([40, 17, 17, 242], length =>
        {
            authenticator.Compute(frame, length, tag);
            Assert.Equal(System.Security.Cryptography.HMACSHA256.HashData(key, frame[..length])[..8], tag);
        });
    }

    [Fact]
    public void A_full_frame_queue_drops_its_oldest()
    {
        FrameQueue queue = new(3);

        Enumerable.Range(1, 5).ToList().ForEach(length => queue.Add(new byte[length]));

        Assert.Equal(2, queue.Drops);
        Assert.Equal([3, 4, 5, null], Enumerable.Range(0, 4).Select(_ => queue.Take()?.Length).ToArray());
    }

    [Fact]
    public void A_signal_ends_one_wait_of_the_real_runtime_and_the_timer_ends_the_next()
    {
        using ClrRuntime runtime = new();
        _chip.TimerReadUs = 1000;

        runtime.Signal();
        runtime.Wait(60_000, false);
        Assert.InRange(_chip.NowUs, 0, 2000);

        runtime.Wait(50, true);
        Assert.InRange(_chip.NowUs, 50_000, 52_000);
    }

    private List<int> Read(Sensor sensor, int forMs)
    {
        List<int> readings = [];
        sensor.Serve(0);
        sensor.Measure();
        for (long nowMs = 0; nowMs < forMs; nowMs = _board.Clock.NowMs())
        {
            sensor.Serve(nowMs);
            if (sensor.TryTake(out int reading))
            {
                readings.Add(reading);
            }

            _chip.Wait(Math.Min(sensor.NextMs, forMs), false);
        }

        return readings;
    }
}
