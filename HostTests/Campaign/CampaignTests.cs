using System.Globalization;
using NanoMote.Deployments;
using NanoMote.Il.Metering;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Campaign;

/// <summary>Drawn fields and faults under every protocol and filter. <c>NANOMOTE_SEEDS</c> sets how many of each family.</summary>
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
            Ordeal ordeal = new(family, seed);
            string? fault = ordeal.Run();
            Interlocked.Add(ref trackable, ordeal.IsTrackable ? 1 : 0);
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
            [.. Enum.GetValues<Family>().SelectMany(_ => Enumerable.Range(0, ShortSeeds), (family, seed) => new Ordeal(family, seed).Calm)];

        Assert.Empty(Choices.Protocols.Except(fields.Select(field => field.Protocol)));
        Assert.Empty(Choices.Filters.Except(fields.Select(field => field.Filter.Kind)));
    }

    private static string? RunMetered((int Family, int Seed) draw) => new Ordeal((Family)draw.Family, draw.Seed).Run();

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
