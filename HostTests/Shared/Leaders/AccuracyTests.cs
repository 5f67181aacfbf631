using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Leaders;

/// <summary>
/// The headline errors and bit counts. Those at 500 particles and under loss are held on fewer runs than they are quoted for.
/// </summary>
public sealed class AccuracyTests
{
    [Theory]
    [InlineData("central", 64, 100, 0.50)]
    [InlineData("central", 500, 30, 0.34)]
    [InlineData("parallel", 500, 30, 0.38)]
    public void The_range_field_is_tracked_closely(string protocol, int particles, int runs, double maxMse)
    {
        SimulationSummary summary = Fields.Simulate(Fields.Range(protocol, $"filter.particles={particles}"), runs);

        Assert.InRange(summary.MseM2, 0.2, maxMse);
        Assert.Equal(0, summary.LostTracks);
    }

    [Fact]
    public void The_range_fields_own_settings_track_closely_on_under_45_bits_a_step()
    {
        SimulationSummary summary = Fields.Simulate(DeploymentFile.Load("range-field", []), 100);

        Assert.Equal(("parallel", 64, 0), (summary.Protocol, summary.Particles, summary.LostTracks));
        Assert.InRange(summary.MseM2, 0.2, 0.40);
        Assert.InRange(summary.LeaderBitsPerStep, 20, 45);
        Assert.InRange(summary.LocalMseM2!.Value, summary.MseM2, 2 * summary.MseM2);
    }

    [Fact]
    public void Batching_sensors_need_under_a_quarter_of_centrals_airtime()
    {
        SimulationSummary batched = Fields.Simulate(Fields.Range("parallel", "exchange.batch=true"), 6);

        Assert.InRange(batched.AirBytesPerStep / Fields.Simulate(Fields.Range("central"), 6).AirBytesPerStep, 0.05, 0.25);
        Assert.InRange(batched.MseM2, 0.2, 0.55);
    }

    [Theory]
    [MemberData(nameof(Fields.All), MemberType = typeof(Fields))]
    public void Losing_a_fifth_of_the_frames_costs_under_half_as_much_error_again(string protocol)
    {
        SimulationSummary lossy = Fields.Simulate(Fields.Range(protocol, "radio.loss=0.2"), 24);

        Assert.InRange(lossy.MseM2 / Fields.Simulate(Fields.Range(protocol), 24).MseM2, 0.7, 1.5);
        Assert.Equal(0, lossy.LostTracks);
    }

    [Fact]
    public void Steered_proposals_halve_the_error_of_drawing_from_the_prior()
    {
        double Rmse(string proposal) => Fields.Simulate(
            Fields.Acoustic("filter.particles=500", "mixture.components=4", "mixture.kernels=1000",
                $"mixture.proposal={proposal}"), 10).RmseM;

        Assert.InRange(Rmse("gm-2") / Rmse("gm-0"), 0.05, 0.5);
    }

    [Theory]
    [InlineData("mixture.proposal=gm-2")]
    [InlineData("mixture.proposal=gm-1")]
    [InlineData("mixture.pass_particles=true")]
    public void A_chain_that_fits_a_mote_tracks_the_acoustic_field(string setting)
    {
        SimulationSummary summary = Fields.Simulate(Fields.Acoustic(setting), 10);

        Assert.InRange(summary.MedianM, 0.3, 1.0);
        Assert.InRange(summary.P95M, 1, 4);
    }

    [Theory]
    [MemberData(nameof(Fields.Distributed), MemberType = typeof(Fields))]
    public void Every_kind_of_sensor_can_share_a_field(string protocol)
    {
        const string Models = """
            models={"a":{"kind":"range","sigma_m":0.5},"b":{"kind":"rss","ref_power_dbm":-50,"exponent":2.5,"sigma_db":2},
            "c":{"kind":"amplitude","amplitude":100,"noise":1},"d":{"kind":"binary","radius_m":10,"edge_m":1}}
            """;
        string[] settings = [Models, "sensor_layout.count=256", "simulation.steps=160", "filter.particles=128"];

        double central = Fields.Simulate(Fields.Range("central", settings), 4).MedianM;
        Assert.InRange(Fields.Simulate(Fields.Range(protocol, settings), 4).MedianM, 0.5 * central, 1.6 * central);
    }

    [Theory]
    [MemberData(nameof(Fields.Distributed), MemberType = typeof(Fields))]
    public void A_mote_that_takes_time_to_compute_still_tracks(string protocol)
    {
        SimulationSummary summary =
            Fields.Simulate(Fields.Range(protocol, "faults.compute_time=true", "simulation.steps=120"), 2);

        Assert.InRange(summary.MedianM, 0.1, 0.7);
        Assert.InRange(summary.TrackingShare, 0.95, 1);
    }
}
