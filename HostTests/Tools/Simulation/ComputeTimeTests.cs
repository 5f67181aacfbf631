using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.Il.Metering;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Simulation;

public class ComputeTimeTests
{
    [Fact]
    public void A_full_queue_drops_its_oldest_frame_and_nothing_else()
    {
        Inbox inbox = new(new FaultSpec().QueueFrames);
        inbox.Add(new Input(Timer: 7));
        for (byte i = 0; i < 12; i++)
        {
            inbox.Add(new Input(Frame: [i]));
        }

        List<int> taken = [];
        while (inbox.TryTake(out Input input))
        {
            taken.Add(input.Frame?[0] ?? -input.Timer);
        }

        Assert.Equal([-7, .. Enumerable.Range(2, 10)], taken);
        Assert.Equal(2, inbox.Overflows);
    }

    [Fact]
    public void A_board_that_keeps_up_tracks_as_well_as_a_fast_one_but_its_frames_leave_later()
    {
        using Bench instant = new(Field("faults.compute_time=true", "microseconds_per_instruction=0.1"));
        using Bench timed = new(Field("faults.compute_time=true"));

        RunResult fast = instant.Run.Finish(), slow = timed.Run.Finish();

        Assert.InRange(slow.Score.MedianM, 0, 1.5 * fast.Score.MedianM);

        // The search that starts the track fills a whole step, so only that may drop a frame.
        Assert.Equal(0, slow.Drops.Overruns);
        Assert.InRange(slow.Drops.QueueOverflows, 0, 8);
        Assert.InRange(OrderLateUs(timed) - OrderLateUs(instant), 300, 10_000);

        static long OrderLateUs(Bench bench) =>
            (bench.Frames.Last(frame => frame.Header.Kind == FrameKind.Schedule).TimeUs % 500_000)
            - (1000 * bench.Network.Plan.Timetable.ScheduleMs);
    }

    [Fact]
    public void A_leader_that_cannot_keep_up_overflows_its_queue_and_misses_steps()
    {
        using Bench bench = new(Field("faults.compute_time=true", "filter.particles=2000"));

        RunResult result = bench.Run.Finish();

        Assert.True(result.Drops.QueueOverflows > 0);
        Assert.True(result.Drops.Overruns > 0);
        Assert.InRange(bench.Network.Track.Count, 1, 40);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("3")]
    [InlineData("10")]
    public void Clocks_allow_for_the_time_that_a_board_takes_over_a_sync_frame(string microseconds) => Assert.InRange(
        Metered.Run(ClockSpreadMs, Field("faults.compute_time=true", "step_s=3", $"microseconds_per_instruction={microseconds}")),
        0, 1 + double.Parse(microseconds));

    [Fact]
    public void A_recording_can_be_tracked_with_computing_time()
    {
        using SimulatedRun source = new(Field(), new Seeds(1, 0), recorded: true);
        RunRecord record = source.Finish().Record!;
        using RecordedRun replay = new(Field("faults.compute_time=true"), record.Readings, "readings.csv", 1);

        TrackScore score = TrackScore.Of(
            replay.Finish(), record.Truth, Field().Area, RecordedRun.ScoredTimes(record.Readings, record.Truth));

        Assert.InRange(score.MedianM, 0, 0.1);
        Assert.True(replay.Network.Air.Traffic.Frames > 0);
    }

    [Theory]
    [InlineData("simulate", "64", "")]
    [InlineData("cost", "64", "")]
    [InlineData("simulate", "2000", "but step_s is 0.5")]
    [InlineData("cost", "2000", "but step_s is 0.5")]
    [InlineData("simulate", "4000", "bytes of heap")]
    public void The_user_is_told_what_the_board_cannot_do(string command, string particles, string warning)
    {
        Outcome outcome = Tool.Run(
            command, "test-grid", "--protocol", "central", "--particles", particles, "--runs", "1", "--set",
            "simulation.steps=20");

        Assert.Equal(0, outcome.Status);
        Assert.Equal(warning == "", outcome.Error == "");
        Assert.Contains(warning, outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(8, true)]
    [InlineData(32, true)]
    [InlineData(150, false)]
    public void A_regular_burst_is_warned_of_though_the_mean_step_fits(int everySteps, bool warned)
    {
        StepPeaks peaks = new();
        for (int step = 1; step <= 400; step++)
        {
            peaks.Note(step, step % everySteps == 0 ? 200_000 : 10_000);
            peaks.Note(step, 500);
        }

        NetworkPlan plan = new(Field(), new Seeds(1, 0));
        CostReport cost = new("", "", 0, "", 1, 0, 35_000, 200_000, 0, 0, 0, 0, [], null) { LeaderIlBurstStep = peaks.Burst };

        Assert.Equal(warned, new BoardSpeed(plan, null, default).HiddenBurst(cost) is not null);
    }

    private static double ClockSpreadMs(Deployment field)
    {
        using Bench bench = new(field);
        bench.RunUntil(230);
        return bench.ClockSpreadMs();
    }

    private static Deployment Field(params string[] settings) =>
        Bench.Grid(["protocol=central", "simulation.steps=80", .. settings]);
}
