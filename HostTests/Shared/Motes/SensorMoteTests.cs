using NanoMote.Coding;
using NanoMote.HostTests.Simulation;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.HostTests.Motes;

public sealed class SensorMoteTests : IDisposable
{
    private const int Near = 100;
    private const int Far = 5000;

    private readonly FakeBoard _board = new();
    private readonly MoteConfig _config;
    private readonly Timetable _time;
    private readonly SensorMote _mote;
    private int _counter;

    public SensorMoteTests()
    {
        NetworkPlan plan = new(Bench.Grid("step_s=1", "protocol=central", "monitor.health_every_s=0"), new Seeds(1, 0));
        _config = plan.MoteConfigOf(plan.Field.Nodes.Single(node => node.Id == "s2"));
        _time = _config.Timetable;
        _time.WatchSteps = 1;
        SensorConfig sensor = _config.Sensor!;
        (sensor.Quantum, sensor.NearMin, sensor.NearMax) = (1, 0, 1000);
        _mote = new SensorMote(_config, sensor, _board.Ports);
    }

    private int[] ReportedSteps => [.. _board.SentOf(FrameKind.Report).Select(frame => frame.Header.Step)];

    [Theory]
    [InlineData(Near, new[] { 1, 2, 3 })]
    [InlineData(Far, new int[0])]
    public void The_idle_scan_reports_only_a_near_target(int reading, int[] steps)
    {
        Start(reading);

        _board.RunUntil(_mote, 3500);

        Assert.Equal(steps, ReportedSteps);
    }

    [Fact]
    public void A_scheduled_sensor_reports_in_its_slot_until_the_schedule_runs_out()
    {
        Start(Far);

        Schedule(1, 3, 0, 1, _config.Address);
        _board.RunUntil(_mote, 9000);

        Assert.Equal([2, 3, 4], ReportedSteps);
        Assert.All(
            _board.Sent, frame => Assert.Equal(_time.EndOf(frame.Header.Step) + 1 + (2 * _time.SlotMs), frame.TimeUs / 1000));
        Assert.All(_board.Sent, frame => Assert.Equal(_config.Sensor!.Leader, frame.Header.Destination));
    }

    [Fact]
    public void A_sensor_that_is_left_out_stands_by_and_then_returns_to_the_idle_scan()
    {
        Start(Near);

        Schedule(1, 3, 0);
        _board.RunUntil(_mote, 6500);

        Assert.Equal([1, 5, 6], ReportedSteps);
    }

    [Fact]
    public void The_radio_listens_around_the_time_for_schedules_and_stops_at_the_first()
    {
        Start(Far);

        _board.RunUntil(_mote, 1000 + _time.ScheduleMs - _time.ListenMs - 1);
        Assert.False(_board.IsListening);
        _board.RunUntil(_mote, 1000 + _time.ScheduleMs - _time.ListenMs);
        Assert.True(_board.IsListening);
        Schedule(1, 3, 0);
        Assert.False(_board.IsListening);
    }

    [Fact]
    public void The_guard_time_grows_with_each_sync_frame_that_is_missed()
    {
        Start(Far);

        int[] startsMs = [10_500, 70_500, 610_500];
        long[] listenedMs = [.. startsMs.Select(fromMs =>
        {
            _board.RunUntil(_mote, fromMs);
            long before = _board.ListenedMs;
            _board.RunUntil(_mote, fromMs + 1000);
            return _board.ListenedMs - before;
        })];

        // Two timers that are each 50 ppm out part by 6 ms a minute, either way.
        Assert.Equal(2 * _time.ListenMs, listenedMs[0]);
        Assert.InRange(listenedMs[1] - listenedMs[0], 12, 14);
        Assert.InRange(listenedMs[2] - listenedMs[0], 120, 140);
    }

    [Fact]
    public void A_sensor_that_misses_sync_frames_requests_the_time_with_back_off()
    {
        Start(Far);

        _board.RunUntil(_mote, 7_200_000);

        double[] askedS = [.. _board.SentOf(FrameKind.TimeRequest).Select(frame => frame.TimeS)];
        Assert.InRange(askedS[0], 120, 122);
        Assert.InRange(askedS[1] - askedS[0], 0, 1);
        Assert.InRange(askedS[^1] - askedS[^2], 250, 260);
    }

    [Fact]
    public void After_a_boot_it_does_nothing_until_an_answer_echoes_its_request()
    {
        _board.Reading = Near;
        _mote.Start();
        while (_board.Sent.Count < 3)
        {
            _board.RunUntil(_mote, _board.TimeMs + 1);
        }

        Answer(_board.Sent[^2].Header.Counter);
        Assert.False(_mote.HasTime);
        Assert.Equal(1, _mote.Health.Replayed);
        Assert.All(_board.Sent, frame => Assert.Equal(FrameKind.TimeRequest, frame.Header.Kind));

        Answer(_board.Sent[^1].Header.Counter);
        Assert.Equal(700_250_000 + _config.Time.LatencyUs, _mote.NetworkUs);
        _board.RunUntil(_mote, _board.TimeMs + 1000);
        Assert.Equal([701], ReportedSteps);
    }

    public void Dispose() => _board.Dispose();

    private void Start(int reading)
    {
        _board.Reading = reading;
        _mote.Start(0);
    }

    private void Schedule(int step, int steps, params int[] sensors)
    {
        _board.RunUntil(_mote, _time.EndOf(step) + _time.ScheduleMs);
        ScheduleMessage schedule = new(sensors.Length) { Count = sensors.Length, Steps = steps };
        sensors.CopyTo(schedule.Sensors, 0);
        Hear(FrameKind.Schedule, FrameHeader.Everyone, step, schedule.Write);
    }

    private void Answer(int nonce) => Hear(FrameKind.TimeAnswer, _config.Address, 700, bits =>
    {
        bits.Write(nonce, 32);
        bits.Write(250, 22);
        bits.Write(0, 10);
    });

    private void Hear(FrameKind kind, int destination, int step, Action<BitWriter> write)
    {
        FrameHeader header = new()
        {
            Kind = kind,
            Network = _config.Network,
            Source = _config.Sensor!.Leader,
            Destination = destination,
            Counter = _counter++,
            Step = step,
        };
        byte[] frame = Forge.Frame(_board.Ports.Authenticator, header, Forge.Body(write));
        _mote.OnFrame(frame, frame.Length);
    }
}
