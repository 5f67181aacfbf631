using NanoMote.Deployments;
using NanoMote.HostTests.Leaders;

namespace NanoMote.HostTests.AlternativeFilters;

/// <summary>
/// A short form of docs/uncertainty.md. A few runs scatter, so the bounds are a little wider than its aim of 88 to 99 %.
/// </summary>
public sealed class UncertaintyTests
{
    [Theory]
    [InlineData("test-grid", 4)]
    [InlineData("bearing-field", 20)]
    [InlineData("fusion-field", 20)]
    [InlineData("two-targets", 10)]
    [InlineData("tiered-field", 8)]
    [InlineData("tiered-field", 8, "protocol=binary")]
    [InlineData("binary-field", 20)]
    [InlineData("clock-field", 10)]
    [InlineData("clock-field", 10, "filter.kind=liu-west")]
    [InlineData("power-field", 30, "filter.particles=500")]
    [InlineData("range-field", 6, "protocol=fusion")]
    public void The_truth_lies_in_the_ellipse_about_as_often_as_it_should(string preset, int runs, params string[] settings) =>
        AssertHonest(DeploymentFile.Load(preset, settings), runs);

    [Theory]
    [MemberData(nameof(Fields.All), MemberType = typeof(Fields))]
    public void No_plain_protocol_spoils_the_ellipse(string protocol) => AssertHonest(Fields.Range(protocol), 6);

    [Fact]
    public void A_random_walk_keeps_an_honest_ellipse_with_weak_sensors() => AssertHonest(
        Fields.Range(
            "central", """target.motion={"kind":"random-walk","max_speed_mps":0.5}""", "target.start=null",
            "models.ultrasonic.sigma_m=8"),
        10);

    private static void AssertHonest(Deployment field, int runs) =>
        Assert.InRange(Fields.Simulate(field, runs).EllipseCoverage, 0.85, 0.995);
}
