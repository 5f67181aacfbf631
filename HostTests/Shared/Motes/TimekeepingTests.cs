using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.HostTests.Simulation;
using NanoMote.Il.Heap;
using NanoMote.Motes;
using NanoMote.Planning;
using NanoMote.Simulation;
using Xunit.Abstractions;

namespace NanoMote.HostTests.Motes;

public class TimekeepingTests(ITestOutputHelper output)
{
    private static readonly string[] _rough = ["faults.drift_ppm=50", "radio.loss=0.2"];

    [Theory]
    [InlineData(1, false)]
    [InlineData(10, false)]
    [InlineData(10, true)]
    public void Clocks_agree_within_20_ms_under_drift_and_loss(int hops, bool collisions)
    {
        string[] settings = [.. _rough, collisions ? "faults.collisions=true" : "faults.collisions=false"];
        double worstMs = 0;
        for (int seed = 1; seed <= 3; seed++)
        {
            using Bench bench = new(hops == 1 ? Bench.Grid(["step_s=1", .. settings]) : Bench.Chain(hops, settings), seed);
            for (int second = 1; second <= 600; second++)
            {
                bench.RunUntil(second);
                worstMs = Math.Max(worstMs, bench.ClockSpreadMs());
            }
        }

        output.WriteLine($"worst difference over {hops} hops: {worstMs} ms");
        Assert.InRange(worstMs, 0, 20);
    }

    [Fact]
    public void Clocks_that_hear_nothing_drift_apart()
    {
        using Bench bench = new(Bench.Grid("faults.drift_ppm=50", "radio.loss=1"));

        bench.RunUntil(1000);

        Assert.InRange(bench.ClockSpreadMs(), 50, 101);
    }

    [Fact]
    public void A_mote_that_has_learnt_its_rate_keeps_time_without_sync_frames()
    {
        using Bench bench = new(Bench.Grid("faults.drift_ppm=50", """faults.outages=[{"mote":"west","at_s":900}]"""));
        bench.RunUntil(900);
        bench.Network.Board("east").Kill();

        bench.RunUntil(1900);

        Assert.InRange(bench.ClockSpreadMs(), 0, 10);
    }

    [Fact]
    public void Only_leaders_that_someone_needs_send_sync_frames_and_a_sync_frame_costs_under_a_bit_a_second()
    {
        using Bench grid = new(Bench.Grid()), chain = new(Bench.Chain(3));

        grid.RunUntil(310);
        chain.RunUntil(310);

        Sniffed[] syncFrames = [.. grid.Frames.Where(frame => frame.Header.Kind >= FrameKind.Sync)];
        Traffic traffic = new();
        Array.ForEach(syncFrames, sync => traffic.Count(sync.Bytes));
        Assert.Equal(5, syncFrames.Length);
        Assert.Equal(syncFrames, grid.From("west").Intersect(syncFrames));
        Assert.InRange(traffic.LeaderBits, 1, 299);
        Assert.All(
            ["l0", "l1", "l2"], id => Assert.Equal(5, chain.From(id).Count(frame => frame.Header.Kind == FrameKind.Sync)));
    }

    [Theory]
    [InlineData("s2")]
    [InlineData("east")]
    [InlineData("west")]
    public void A_rebooted_mote_gets_the_time_from_its_neighbours_and_reuses_no_counter(string id)
    {
        using Bench bench = new(Bench.Grid("faults.drift_ppm=50"));
        bench.RunUntil(30);

        bench.Network.Board(id).Reboot();

        Assert.False(bench.Network.Board(id).Mote.HasTime);
        bench.RunUntil(31);
        Assert.InRange(bench.ClockSpreadMs(), 0, 6);
        bench.RunUntil(45);
        Assert.InRange(bench.Network.Track[^1].TimeS, 44, 45);
        Assert.Distinct(bench.From(id).Select(frame => frame.Header.Counter));
    }

    [Fact]
    public void A_whole_chain_that_boots_at_once_starts_a_later_epoch_and_agrees_on_it()
    {
        using Bench bench = new(Bench.Chain(6, _rough));
        for (int boot = 1; boot <= 3; boot++)
        {
            bench.RunUntil(boot * 200);
            int lastStep = bench.Frames.Max(frame => frame.Header.Step);
            bench.Frames.Clear();

            Array.ForEach(bench.Network.Air.Boards, board => board.Reboot());
            bench.RunUntil((boot * 200) + 190);

            Assert.InRange(bench.ClockSpreadMs(), 0, 20);
            Assert.DoesNotContain(
                bench.Frames, frame => frame.Header is { Kind: not FrameKind.TimeRequest } h && h.Step <= lastStep);
        }
    }

    [Fact]
    public void Sensors_that_get_no_schedule_find_a_lone_gateways_new_epoch_before_any_sync_frame()
    {
        using Bench bench = new(Bench.Grid("leaders[1]=null"));
        bench.RunUntil(10);

        bench.Network.Board("west").Reboot();
        bench.RunUntil(40);

        Assert.InRange(bench.ClockSpreadMs(), 0, 2);
        Assert.True(bench.Network.Board("west").Mote.NetworkUs > StepLease.Steps * 500_000L);
        Assert.InRange(bench.Network.Track[^1].TimeS, 39, 40);
        Assert.Equal(TrackPoint.Tracking, bench.Network.Track[^1].Status);
    }

    [Fact]
    public void A_gateway_does_not_go_back_to_an_epoch_that_a_neighbour_still_keeps()
    {
        using Bench bench = new(Bench.Grid("""faults.partitions=[{"at_s":5,"for_s":15,"motes":["west"]}]"""));
        SimulatedBoard gateway = bench.Network.Board("west");
        bench.RunUntil(6);
        gateway.Reboot();
        bench.RunUntil(20);
        long reachedUs = gateway.Mote.NetworkUs;

        gateway.Reboot();
        bench.RunUntil(260);

        Assert.True(reachedUs > StepLease.Steps * 500_000L);
        Assert.True(gateway.Mote.NetworkUs > reachedUs);
        Assert.InRange(bench.ClockSpreadMs(), 0, 2);
    }

    [Fact]
    public void A_sync_frame_that_was_held_up_does_not_put_the_clock_back()
    {
        using Bench bench = new(Bench.Grid("""faults.partitions=[{"at_s":60,"motes":["east"]}]"""));
        bench.RunUntil(61);

        bench.Network.Board("east").Receive(bench.Frames.Single(frame => frame.Header.Kind == FrameKind.Sync).Bytes);

        Assert.Equal(0, bench.Network.Board("east").Mote.Health.Dropped());
        Assert.Equal(0, bench.ClockSpreadMs());
    }

    [Fact]
    public void A_replayed_request_gets_one_answer_from_a_rebooted_leader_and_the_asker_drops_it()
    {
        using Bench bench =
            new(Bench.Grid("""faults.outages=[{"mote":"s2","at_s":2,"for_s":1},{"mote":"west","at_s":8,"for_s":1}]"""));
        bench.RunUntil(20);
        byte[] request = bench.From("s2").First(frame => frame.Header.Kind == FrameKind.TimeRequest).Bytes;
        SimulatedBoard asker = bench.Network.Board("s2");
        bench.Frames.Clear();

        bench.Network.Board("west").Receive(request);
        bench.Network.Board("west").Receive(request);

        int before = asker.Mote.Health.Replayed;
        asker.Deliver(Assert.Single(bench.Frames).Bytes);
        Assert.Equal(before + 1, asker.Mote.Health.Replayed);
    }

    [Fact]
    public void A_week_passes_with_the_counters_wrapping()
    {
        const int StepS = 10, Steps = 7 * 86_400 / StepS;
        Deployment field = Bench.Grid(
            [
                .. _rough, $"step_s={StepS}", "protocol=central", "filter.particles=32", "filter.active_sensors=4",
                """target.motion={"kind":"constant-velocity","speed_mps":0.02,"memory_s":80}""",
            ]);
        Truth circle = new(
            [.. Enumerable.Range(0, Steps + 2)
                .Select(k => new TruthPoint(k * StepS, 2 + Math.Cos(k / 5.0), 1.5 + Math.Sin(k / 5.0)))]);
        Seeds seeds = new(1, 0);
        using SimulatedNetwork network =
            new(new NetworkPlan(field, seeds), new SyntheticWorld(field, circle, new Random(1)), seeds);
        SimulatedBoard[] boards = network.Air.Boards;
        int[] starts = [.. boards.Select(board => (board.Node.Address % 2 == 0 ? int.MaxValue : 0) - 5000)];
        Array.ForEach(boards, board => board.Flash.Save(starts[board.Node.Address]));
        int heapBytes = boards.Sum(board => HeapSize.Of(board.Mote).TotalBytes);
        double worstMs = 0;

        for (int step = 1; step <= Steps; step++)
        {
            network.RunThrough(step);
            worstMs = Math.Max(worstMs, (boards.Max(b => b.Mote.NetworkUs) - boards.Min(b => b.Mote.NetworkUs)) / 1000.0);
        }

        TrackScore score = TrackScore.Of(network.Track, circle, field.Area, circle.Points.Select(point => point.TimeS));
        output.WriteLine($"worst difference {worstMs} ms, median error {score.MedianM} m");
        Assert.InRange(worstMs, 0, 20);
        Assert.InRange(score.TrackingShare, 0.9, 1);
        Assert.InRange(score.MedianM, 0, 0.1);
        Assert.All(boards, board => Assert.True(board.Flash.Load() - starts[board.Node.Address] > Link.CounterBlock));
        Assert.All(boards, board => Assert.InRange(board.Flash.Writes, 2, 30));
        Assert.Equal(heapBytes, boards.Sum(board => HeapSize.Of(board.Mote).TotalBytes));
    }
}
