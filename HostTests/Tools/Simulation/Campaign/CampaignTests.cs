using System.Globalization;
using NanoMote.Deployments;
using NanoMote.Il.Metering;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Campaign;

/// <summary>Drawn fields and faults. <c>NANOMOTE_SEEDS</c> sets how many of each family.</summary>
public sealed class CampaignTests
{
    private const int ShortSeeds = 100;

    private static readonly int _seeds =
        int.Parse(Environment.GetEnvironmentVariable("NANOMOTE_SEEDS") ?? $"{ShortSeeds}", CultureInfo.InvariantCulture);

    public static TheoryData<Family> Families => [.. Enum.GetValues<Family>()];

    [Theory]
    [MemberData(nameof(Families))]
    public void No_fault_throws_splits_a_named_state_or_ends_tracking_for_good(Family family)
    {
        int trackable = 0;
        AssertAllPass(_seeds, seed =>
        {
            FaultScenario scenario = new(family, seed);
            string? fault = scenario.Run();
            Interlocked.Add(ref trackable, scenario.IsTrackable ? 1 : 0);
            return fault;
        });

        Assert.InRange(trackable, _seeds / 2, _seeds);
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void No_fault_makes_a_mote_allocate(Family family) =>
        AssertAllPass(_seeds / 10, seed => Metered.Run(RunMetered, ((int)family, seed)));

    [Fact]
    public void The_short_campaign_draws_every_protocol_and_filter()
    {
        Deployment[] fields =
        [
            .. from family in Enum.GetValues<Family>()
               from seed in Enumerable.Range(0, ShortSeeds)
               select new FaultScenario(family, seed).Calm,
        ];

        Assert.Empty(Choices.Protocols.Except(fields.Select(field => field.Protocol)));
        Assert.Empty(Choices.Filters.Except(fields.Select(field => field.Filter.Kind)));
    }

    [Theory]
    [InlineData(1124)]
    [InlineData(3426)]
    [InlineData(4745)]
    public void Leaders_that_cannot_hear_each_other_do_not_collide_at_every_retry(int seed) => AssertResumes(Family.Plain, seed);

    [Theory]
    [InlineData(Family.Plain, 3031)]
    [InlineData(Family.Plain, 8517)]
    [InlineData(Family.Plain, 9537)]
    [InlineData(Family.Extension, 625)]
    public void Detectors_tell_against_a_wrong_position(Family family, int seed) => AssertResumes(family, seed);

    [Fact]
    public void A_search_that_ended_outside_the_area_is_tried_again() => AssertResumes(Family.Plain, 3669);

    [Fact]
    public void No_estimate_of_a_long_vector_is_overtaken() => AssertResumes(Family.Plain, 6143);

    [Theory]
    [InlineData(206)]
    [InlineData(1269)]
    public void A_swarm_soon_learns_of_a_new_epoch(int seed) => AssertResumes(Family.Extension, seed);

    [Theory]
    [InlineData(427)]
    [InlineData(1593)]
    [InlineData(1604)]
    public void A_cost_reference_filter_that_is_far_off_searches_again(int seed) => AssertResumes(Family.Extension, seed);

    [Theory]
    [InlineData(780)]
    [InlineData(881)]
    [InlineData(1442)]
    public void Feedback_does_not_keep_a_wrong_track_alive(int seed) => AssertResumes(Family.Extension, seed);

    [Fact]
    public void A_best_particle_that_fits_one_reading_does_not_outweigh_a_fix() => AssertResumes(Family.Extension, 21);

    [Theory]
    [InlineData(7588)]
    [InlineData(2940)]
    public void Clutter_in_other_clusters_does_not_outvote_a_track(int seed) => AssertResumes(Family.Extension, seed);

    [Theory]
    [InlineData(3461)]
    [InlineData(6229)]
    public void Many_sensors_that_read_no_distance_do_not_jam_a_search(int seed) => AssertResumes(Family.Extension, seed);

    [Fact]
    public void A_report_that_was_emptied_while_it_waited_is_not_sent() =>
        Assert.Null(new FaultScenario(Family.Extension, 554).Run());

    private static void AssertResumes(Family family, int seed)
    {
        FaultScenario scenario = new(family, seed);

        Assert.Null(scenario.Run());
        Assert.True(scenario.HasResumed);
    }

    private static string? RunMetered((int Family, int Seed) draw) => new FaultScenario((Family)draw.Family, draw.Seed).Run();

    private static void AssertAllPass(int seeds, Func<int, string?> run)
    {
        string[] faults = [.. MonteCarlo.Each(seeds, Describe, null, default).OfType<string>()];
        Assert.True(faults.Length == 0, $"{faults.Length} of {seeds} seeds failed:\n{string.Join('\n', faults.Take(40))}");

        string? Describe(int seed)
        {
            try
            {
                return run(seed) is { } fault ? $"seed {seed}: {fault}" : null;
            }
            catch (Exception error)
            {
                return $"seed {seed}: {error}";
            }
        }
    }
}
