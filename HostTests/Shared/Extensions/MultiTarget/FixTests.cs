using NanoMote.Experiments;
using NanoMote.MultiTarget;
using NanoMote.Planning;

namespace NanoMote.HostTests.MultiTarget;

public sealed class FixTests
{
    private static readonly (double X, double Y) _target = (83, 121);

    [Theory]
    [InlineData(1.2)]
    [InlineData(2)]
    [InlineData(4.5)]
    public void Every_method_finds_a_target_in_quiet_readings_whatever_the_exponent(double exponent)
    {
        LimBench bench = Quiet($"models.rss.exponent={exponent}");
        bench.Offer(bench.Read([_target], new Random(1)));

        Assert.All(Enum.GetValues<FixMethod>(), method => Assert.InRange(Error(bench.Fix(method, 1)[0], _target), 0, 0.6));
    }

    [Fact]
    public void A_ratio_fix_finds_the_position_and_the_power_of_a_target_that_misleads_least_squares()
    {
        LimBench bench = Quiet();
        bench.Offer(bench.Read([_target], new Random(2), powerDb: -9));

        Assert.InRange(Error(bench.Fix(FixMethod.LeastSquares, 1)[0], _target), 5, 1000);
        Assert.InRange(Error(bench.Fix(FixMethod.Ratios, 1)[0], _target), 0, 0.3);
        Assert.Equal(-9, bench.Finder.Closed.PowerQ20() / SeveralPlan.NatsPerDb / (1 << 20), 0.1);
    }

    [Fact]
    public void Heights_and_gains_are_allowed_for()
    {
        string sensors = string.Join(',', Enumerable.Range(0, 16).Select(
            i => $$"""{"id":"s{{i}}","x":{{i % 4 * 60}},"y":{{i / 4 * 60}},"z":{{i % 3 * 12}},"gain":{{(i % 5) - 2}}}"""));
        LimBench bench = Quiet("sensor_layout=null", $"sensors=[{sensors}]");
        bench.Offer(bench.Read([_target], new Random(3)));

        Assert.All(Enum.GetValues<FixMethod>(), method => Assert.InRange(Error(bench.Fix(method, 1)[0], _target), 0, 0.6));
    }

    [Fact]
    public void Sensors_in_a_line_give_no_closed_form()
    {
        LimBench bench = Quiet("sensor_layout.rows=1", "sensor_layout.columns=12");
        bench.Offer(bench.Read([_target], new Random(4)));
        bench.Finder.Fit.Evaluate(bench.Fit, false);

        Assert.Equal(ClosedFix.MaxUsed, bench.Finder.Closed.Cancel(bench.Fit));
        Assert.False(bench.Finder.Closed.TryLeastSquares());
        Assert.False(bench.Finder.Closed.TryRatios());
    }

    [Fact]
    public void Two_targets_are_fixed_at_once()
    {
        LimBench bench = Quiet();
        (double X, double Y)[] targets = [(30, 40), (170, 120)];
        bench.Offer(bench.Read(targets, new Random(5)));

        Assert.All(bench.Fix(FixMethod.Finder, 2).Order().Zip(targets), pair =>
            Assert.InRange(Error(pair.First, pair.Second), 0, 0.3));
    }

    [Theory]
    [InlineData("lim-5.1", "LS", "ML")]
    [InlineData("lim-6.1", "LS", "RLS")]
    [InlineData("lim-6.1", "RLS", "ML-RLS")]
    public void Quiet_fixes_keep_the_papers_order_and_match_the_bound_and_double(string name, string worse, string better)
    {
        Finding[] findings =
        [
            .. Catalogue.All.Single(experiment => experiment.Name == name).Run(new(150, 1, CancellationToken.None))
                .TakeWhile(row => row.Case.StartsWith("0.01", StringComparison.Ordinal)),
        ];

        Assert.True(Mean(better) < Mean(worse));
        Assert.InRange(findings.Last(row => row.Quantity == "RMS error over the bound's").Ours, 0.85, 1.2);
        Assert.All(findings.Where(row => row.Quantity == "over that in double"), row => Assert.InRange(row.Ours, 0.95, 1.05));

        double Mean(string method) => findings.First(row => row.Case == $"0.01 dB², {method}").Ours;
    }

    private static LimBench Quiet(params string[] settings) =>
        new(LimBench.Load(["models.rss.sigma_db=0.02", "several.floor_dbm=null", .. settings]));

    private static double Error((double X, double Y) fix, (double X, double Y) truth) =>
        double.Hypot(fix.X - truth.X, fix.Y - truth.Y);
}
