using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Experiments;
using NanoMote.HostTests.Leaders;
using NanoMote.HostTests.Simulation;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Clusters;

public sealed class FusionTests
{
    private const int Runs = 12;

    [Theory]
    [InlineData(1.3)]
    [InlineData(1.3, "fusion.summary=mixture")]
    [InlineData(1.5, "radio.loss=0.2")]
    [InlineData(1.5, "filter.kind=cost-reference-1")]
    [InlineData(2.0, "fusion.feedback=false", "filter.particles=1000")]
    public void Fused_bearings_come_near_the_central_filter(double ratio, params string[] settings)
    {
        double centralM = Fields.Simulate(Bearings("protocol=central"), Runs).RmseM;

        Assert.InRange(Fields.Simulate(Bearings(settings), Runs).RmseM / centralM, 0.7, ratio);
    }

    [Fact]
    public void Sending_every_tenth_step_saves_most_of_the_bits_and_still_tracks_within_a_metre()
    {
        SimulationSummary always = Fields.Simulate(ClusterExperiments.TwoClusters(), 2);
        SimulationSummary seldom = Fields.Simulate(ClusterExperiments.TwoClusters("fusion.every_steps=10"), 2);

        Assert.InRange(seldom.LeaderBitsPerStep / always.LeaderBitsPerStep, 0.05, 0.2);
        Assert.InRange(seldom.RmseM, 0.05, 1);
    }

    [Fact]
    public void Best_particles_track_within_a_metre_where_each_cluster_fixes_the_position() => Assert.InRange(
        Fields.Simulate(ClusterExperiments.TwoClusters("filter.kind=cost-reference-1", "fusion.summary=best"), 2).RmseM, 0.05, 1);

    [Fact]
    public void Without_feedback_only_summaries_pass_between_leaders()
    {
        using Bench bench = new(Bearings("fusion.feedback=false"));

        bench.RunUntil(20);

        Assert.Contains(bench.Frames, frame => frame.Header.Kind == FrameKind.Summary);
        Assert.DoesNotContain(bench.Frames, frame => frame.Header.Kind is FrameKind.Readings or FrameKind.Feedback);
    }

    [Theory]
    [InlineData("hub")]
    [InlineData("s2")]
    public void The_track_goes_on_after_a_leader_or_the_gateway_reboots(string mote)
    {
        using Bench bench = new(Bearings($$"""faults.outages=[{"mote":"{{mote}}","at_s":20,"for_s":10}]"""));

        TrackScore score = bench.Run.Finish().Score;

        Assert.InRange(score.ErrorsM.TakeLast(40).Average(), 0, 6);
    }

    [Fact]
    public void A_target_is_found_followed_from_cluster_to_cluster_over_several_hops_and_lost_when_it_leaves()
    {
        using Bench bench = new(Fields.Range(
            "fusion", "radio.range_m=50", "target.start.known=false", "simulation.steps=150", "simulation.target_leaves_s=120"));

        TrackScore score = bench.Run.Finish().Score;

        Assert.True(bench.Network.Plan.Timetable.MaxHops > 1);
        Assert.InRange(score.MedianM, 0, 1.5);
        Assert.Equal("lost", bench.Network.Track[^1].Status);
    }

    private static Deployment Bearings(params string[] settings) =>
        DeploymentFile.Load("fusion-field", ["filter.particles=200", .. settings]);
}
