using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.HostTests.Simulation;
using NanoMote.Leaders;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Leaders;

/// <summary>A track from start to end, and through the failures of the leaders that hold it.</summary>
public sealed class LifeTests
{
    /// <summary>An alarm arrives a step late here. A leader that then forgets its step never ends its next frame.</summary>
    [Fact]
    public async Task An_alarm_that_comes_late_leaves_a_pending_detection_report_alone()
    {
        Deployment field = Fields.Range(
            "mixture", "radio.loss=0.35", "faults.duplicates=0.1", "faults.reordering=0.05", "faults.burst_loss=0.05",
            "simulation.outliers=0.25", "simulation.steps=300", "mixture.pass_particles=true", "mixture.proximity_m=20",
            """
            faults.outages=[{"mote":"leader1","at_s":30,"for_s":9},{"mote":"leader2","at_s":50,"for_s":40},
                {"mote":"leader6","at_s":100,"for_s":15},{"mote":"leader5","at_s":140,"for_s":60},
                {"mote":"leader1","at_s":170,"for_s":30}]
            """,
            """faults.partitions=[{"at_s":70,"for_s":25,"area":{"min_x":0,"min_y":0,"max_x":32,"max_y":128}}]""");

        SimulationSummary summary = await Task.Run(() => Fields.Simulate(field, 3)).WaitAsync(TimeSpan.FromMinutes(5));

        Assert.True(summary.TrackingShare > 0);
    }

    [Theory]
    [MemberData(nameof(Fields.All), MemberType = typeof(Fields))]
    public void The_network_scans_finds_tracks_and_sleeps_again(string protocol)
    {
        // With this range the gateway is up to three hops from the target.
        Deployment field = Fields.Range(
            protocol, "target.start=null", "radio.range_m=50", "filter.watch_every_s=4", "simulation.steps=200",
            "simulation.target_enters_s=41", "simulation.target_leaves_s=121");
        for (int seed = 1; seed <= 3; seed++)
        {
            using SimulatedRun run = new(field, new Seeds(seed, 0), recorded: true);
            List<double> busyS = [];
            FrameHeader header = new();
            run.Network.Air.Sniffer = (timeUs, frame) =>
                busyS.AddRange(header.TryRead(frame) && header.Kind != FrameKind.Sync ? [timeUs / 1e6] : []);
            RunResult result = run.Finish();

            TrackPoint[] tracked = [.. run.Network.Track.Where(row => row.Status == TrackPoint.Tracking && row.TimeS < 121)];
            Assert.InRange(tracked[0].TimeS, 41, 50);
            Assert.InRange(tracked.Length, 64, 80);
            Assert.InRange(result.Score.MedianM, 0, 1.2);
            Assert.Equal("lost", run.Network.Track[^1].Status);
            Assert.All(busyS, timeS => Assert.InRange(timeS, 41, 145));
            Assert.InRange(run.Network.Air.Boards.Where(board => !board.Node.IsLeader)
                .Max(board => board.Duty.Listening.TotalUs(200_000_000)), 1, 10e6);
        }
    }

    [Theory]
    [MemberData(nameof(Fields.Distributed), MemberType = typeof(Fields))]
    public void Tracking_resumes_within_three_exchanges_after_the_active_leader_dies(string protocol)
    {
        foreach (string range in new[] { "radio.range_m=200", "radio.range_m=70" })
        {
            for (int seed = 1; seed <= 4; seed++)
            {
                using Bench bench = new(Fields.Range(protocol, "simulation.steps=130", "gateway=leader16", range), seed);
                bench.RunUntil(60.995);
                int active = bench.Frames.Last(frame => frame.Header.Kind == FrameKind.Report).Header.Destination;
                bench.Network.Air.Boards[active].Kill();
                bench.Run.Finish();

                int resumedS = 61 + (3 * bench.Network.Plan.Timetable.VectorSteps);
                TrackPoint[] after =
                    [.. bench.Network.Track.Where(row => row.TimeS >= resumedS && row.Status == TrackPoint.Tracking)];
                Assert.InRange(after[0].TimeS, resumedS, resumedS + 1);
                Assert.InRange(after.Length, 0.8 * (130 - resumedS), 130);
                Assert.InRange(MedianErrorM(bench, after), 0, 4);
            }
        }
    }

    [Theory]
    [InlineData("parallel")]
    [InlineData("leader")]
    public void A_leader_rejoins_from_one_checkpoint_after_a_reboot(string protocol)
    {
        using Bench bench = new(Fields.Range(protocol, "simulation.steps=80"));
        bench.RunUntil(42.5);
        SimulatedBoard member =
            bench.Network.Air.Boards[bench.Frames.Last(frame => frame.Header.Kind == FrameKind.Vector).Header.Source];
        member.Reboot();
        Assert.Equal(-1, ProtocolOf(member).StateHash);

        bench.RunUntil(57.5);

        Assert.NotEqual(-1, ProtocolOf(member).StateHash);
        Assert.Equal(ProtocolOf(bench.Network.Air.Boards[bench.Network.Plan.Field.Gateway.Address]).StateHash,
            ProtocolOf(member).StateHash);
    }

    [Theory]
    [InlineData("parallel", 8)]
    [InlineData("parallel", 1)]
    [InlineData("leader", 8)]
    public void Leaders_with_the_same_state_hash_have_the_same_state_however_bad_the_radio(string protocol, int vector)
    {
        using Bench bench = new(Fields.Range(
            protocol, $"exchange.vector_steps={vector}", "radio.loss=0.55", "faults.duplicates=0.1", "faults.reordering=0.1"));
        int disagreements = 0;
        for (double timeS = 0.5; timeS < 300; timeS += 0.5)
        {
            bench.RunUntil(timeS);
            Protocol[] inStep =
                [.. bench.Network.Air.Boards.Where(board => board.Node.IsLeader).Select(ProtocolOf).Where(p => p.StateHash >= 0)];
            var groups = inStep.GroupBy(leader => leader.StateHash).ToArray();
            disagreements += groups.Length > 1 ? 1 : 0;
            Assert.All(groups, group => Assert.Single(group.Select(leader => Bits(leader.State!)).Distinct()));
        }

        // A body read with another leader's codebook would, more often than not, fail to end cleanly.
        Assert.NotEqual(0, disagreements);
        Assert.All(bench.Network.Air.Boards, board => Assert.Equal(0, board.Mote.Health.Malformed));
    }

    [Theory]
    [MemberData(nameof(Fields.Distributed), MemberType = typeof(Fields))]
    public void Two_halves_of_a_partition_become_one_track_when_it_heals(string protocol)
    {
        using Bench bench = new(Fields.Range(
            protocol, "simulation.steps=140", "target.start.x=64", "target.start.y=40", "target.start.heading_rad=1.57",
            """faults.partitions=[{"at_s":10,"for_s":40,"area":{"min_x":0,"min_y":0,"max_x":64,"max_y":128}}]"""));
        bench.Run.Finish();

        TrackPoint[] after = [.. bench.Network.Track.Where(row => row.TimeS > 80)];
        Assert.Equal(60, after.Length);
        Assert.InRange(MedianErrorM(bench, after), 0, 1.2);
        Assert.All(
            bench.Frames.Where(frame => frame.TimeS > 130 && frame.Header.Kind == FrameKind.Schedule)
                .GroupBy(frame => frame.Header.Step),
            orders => Assert.Single(orders.Select(schedule => Convert.ToHexString(schedule.Body)).Distinct()));
    }

    [Fact]
    public void A_sensor_joins_the_nearest_leader_that_has_room()
    {
        Field field = new NetworkPlan(DeploymentFile.Load("cluster-field", []), new Seeds(1, 0)).Field;

        Assert.Equal(7, field.Leaders.Max(leader => leader.Cluster.Count));
        Assert.All(field.Sensors, sensor => Assert.All(
            field.Leaders.Where(leader => leader.DistanceTo(sensor.X, sensor.Y) < sensor.Leader!.DistanceTo(sensor.X, sensor.Y)),
            nearer => Assert.Equal(7, nearer.Cluster.Count)));
    }

    [Theory]
    [InlineData("leader")]
    [InlineData("closest")]
    public void Only_one_cluster_reports_in_a_step(string protocol)
    {
        using Bench bench = new(Fields.Range(protocol, "simulation.steps=300"));
        bench.Run.Finish();

        FrameHeader[] reports = [.. bench.Frames.Select(frame => frame.Header).Where(header => header.Kind == FrameKind.Report)];
        Assert.All(reports.GroupBy(report => report.Step), step =>
            Assert.Single(step.Select(report => report.Destination).Distinct()));
        Assert.InRange(reports.Select(report => report.Destination).Distinct().Count(), 2, 16);
    }

    private static double MedianErrorM(Bench bench, TrackPoint[] rows) =>
        TrackScore.Of(rows, bench.Run.Truth, bench.Network.Plan.Field.Deployment.Area, rows.Select(row => row.TimeS)).MedianM;

    private static Protocol ProtocolOf(SimulatedBoard board) => ((LeaderMote)board.Mote).Protocol;

    private static string Bits(Checkpoint state)
    {
        byte[] bytes = new byte[FrameHeader.MaxBodyBytes];
        BitWriter writer = new(bytes);
        writer.Begin(0, bytes.Length);
        state.Write(writer, state.Step);
        return $"{state.Step} {Convert.ToHexString(bytes, 0, writer.End())}";
    }
}
