using System.Globalization;
using NanoMote.Il.Metering;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Campaign;

/// <summary>Drawn fields and faults under every protocol. <c>NANOMOTE_SEEDS</c> sets how many.</summary>
public sealed class CampaignTests
{
    private static readonly int _seeds =
        int.Parse(Environment.GetEnvironmentVariable("NANOMOTE_SEEDS") ?? "100", CultureInfo.InvariantCulture);

    [Fact]
    public void No_fault_throws_splits_a_named_state_or_ends_tracking_for_good() => AssertAllPass(_seeds, Ordeal.Run);

    [Fact]
    public void No_fault_makes_a_mote_allocate() => AssertAllPass(_seeds / 10, seed => Metered.Run(Ordeal.Run, seed));

    [Theory]
    [InlineData(1124)]
    [InlineData(3426)]
    [InlineData(4745)]
    public void Leaders_that_cannot_hear_each_other_do_not_collide_at_every_retry(int seed) => Assert.Null(Ordeal.Run(seed));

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
