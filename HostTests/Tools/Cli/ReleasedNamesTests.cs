using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using NanoMote.Cli;
using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Monitor;
using NanoMote.Provisioning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Cli;

/// <summary>The serializer takes a JSON name from a property's, so a rename in the code would change what users read.</summary>
public sealed class ReleasedNamesTests
{
    private static readonly Type[] _types =
    [
        typeof(SimulationSummary), typeof(CostReport), typeof(Manifest), typeof(Snapshot),
        .. typeof(CommandLine).Assembly.GetTypes(),
    ];

    [Theory]
    [InlineData("SimulationSummary", """
        field protocol particles seed runs steps mse_m2 rmse_m median_m p95_m lost_tracks tracking_share ellipse_coverage
        leader_bits_per_step air_bytes_per_step frames_per_step drops malformed replayed late undelivered overruns
        queue_overflows bound_rmse_m leader_il_per_step leader_il_burst_step sensor_il_per_step leader_battery_days
        sensor_battery_days warnings targets ospa_m right_count_share mean_birth_delay worst_birth_delay id_switches
        false_tracks
        """)]
    [InlineData("CostReport", """
        field protocol particles board runs filter_il_per_step leader_il_per_step leader_il_worst_step sensor_il_per_step
        leader_heap_bytes sensor_heap_bytes allocations_per_step warnings leader_il_burst_step fits_heap spare_heap_bytes
        leader_battery_days sensor_battery_days
        """)]
    [InlineData("BoundSummary", """
        field sensors active_sensors power_sigma_db rms_m median_m p95_m worst_m worst_x worst_y blind_share suggestions x y
        model
        """)]
    [InlineData("TrackSummary", """
        protocol particles readings skipped_readings steps rows tracking_share scored_seconds mse_m2 rmse_m median_m p95_m
        ellipse_coverage leader_bits_per_step air_bytes_per_step
        """)]
    [InlineData("Summary", """
        method ref_power_dbm exponent sigma beacons placed unplaced left_out bound_rmse_m scored rmse_m median_m worst_m
        ellipse_coverage warnings
        """)]
    [InlineData("CalibrationSummary", """
        model motion target_height_m step_s particles explained_share replay_rmse_m ellipse_coverage tracking_share
        leader_il_per_step board_load sensors id readings outliers gain noise warnings
        """)]
    [InlineData("ReplaySummary", """
        field protocol rerun duration_s estimates lost_records skipped_bytes
        """)]
    [InlineData("Manifest", """
        format name board key_id motes id role firmware nanoff_target file sha256 address x y heap_bytes wires ping_slot pin to
        """)]
    [InlineData("Snapshot", """
        timeS source isLive targets point target x y vx vy varX covXy varY status trail motes id state heardS health awakeShare
        rejectedShare troubles notices playback startS endS atS speed isPaused
        """)]
    public void What_is_printed_as_json_keeps_its_released_names(string record, string released)
    {
        Type type = _types.Single(each => each.Name == record);
        JsonSerializerOptions options = type == typeof(Snapshot) ? JsonSerializerOptions.Web : JsonContract.Options;

        Assert.Empty(released.Split(' ', '\r', '\n').Except(NamesIn(type, options).Append("")));
    }

    [Fact]
    public void The_kinds_of_trouble_keep_the_names_that_the_page_is_sent() => Assert.Empty(
        "link version gateway field log silent disagrees sensor radio clock overrun memory key line".Split(' ')
            .Except(Enum.GetNames<TroubleKind>().Select(JsonNamingPolicy.CamelCase.ConvertName)));

    [Fact]
    public void Every_health_figure_has_a_name() => Assert.Equal(Enum.GetValues<HealthFigure>().Length, HealthEvent.Names.Count);

    private static IEnumerable<string> NamesIn(Type type, JsonSerializerOptions options)
    {
        JsonTypeInfo contract = options.GetTypeInfo(type);
        return contract.ElementType is { } element
            ? NamesIn(element, options)
            : contract.Properties.SelectMany(property => NamesIn(property.PropertyType, options).Append(property.Name));
    }
}
