using NanoMote.Deployments;

namespace NanoMote.HostTests.Deployments;

public class OverrideTests
{
    [Fact]
    public void The_last_override_of_a_key_wins() =>
        Assert.Equal(32, With("filter.particles=500", "filter.particles = 32").Filter.Particles);

    [Fact]
    public void An_override_creates_the_section_that_it_needs() =>
        Assert.Equal(new RadioSpec { Loss = 0.25 }, With("radio.loss=.25").Radio);

    [Theory]
    [InlineData("name=2024", "2024")]
    [InlineData("name=a=b", "a=b")]
    [InlineData("name=\"null\"", "null")]
    public void Text_needs_no_quotes(string set, string name) => Assert.Equal(name, With(set).Name);

    [Fact]
    public void Null_restores_the_default() =>
        Assert.Equal(new FilterSpec().Particles, With("filter.particles=null").Filter.Particles);

    [Fact]
    public void List_items_are_changed_added_and_removed()
    {
        Deployment field = With("sensors[1].x=3.5", """sensors[3]={"id":"s4","x":1,"y":2}""", "sensors[0]=null");

        Assert.Equal([new("s2", 3.5, 0), new("s3", 2, 3), new SensorSpec("s4", 1, 2)], field.Sensors);
    }

    [Fact]
    public void A_list_gives_way_to_a_layout() => Assert.Equal(
        new RandomLayout(9), With("sensors=null", "sensor_layout.kind=random", "sensor_layout.count=9").SensorLayout);

    [Fact]
    public void A_kind_changes_when_its_old_keys_are_removed() => Assert.Equal(
        new TurnsSpec(2),
        With("target.motion.kind=turns", "target.motion.max_speed_mps=null", "target.motion.speed_mps=2").Target.Motion);

    [Fact]
    public void A_key_with_a_dot_goes_in_brackets() =>
        Assert.Equal(["v1.2"], With("models.sonar=null", """models[v1.2]={"kind":"range","sigma_m":1}""").Models.Keys);

    [Theory]
    [InlineData("filter.particles", "this is not path=value")]
    [InlineData("filter..particles=9", "this is not path=value")]
    [InlineData("filter.particle=9", "Did you mean \"particles\"?")]
    [InlineData("filtre.particles=9", "Did you mean \"filter\"?")]
    [InlineData("filter.particle=null", "Did you mean \"particles\"?")]
    [InlineData("models.sonr=null", "Did you mean \"sonar\"?")]
    [InlineData("filter.particles=many", "must be a number")]
    [InlineData("filter.particles=", "must be a number")]
    [InlineData("step_s=NaN", "must be a number")]
    [InlineData("filter.particles=1", "must be from 8")]
    [InlineData("step_s=null", "cannot be removed")]
    [InlineData("step_s.x=1", "Set it as a whole")]
    [InlineData("sensors[7].x=1", "Its 3 items are numbered from 0")]
    [InlineData("sensors[3]=null", "Its 3 items are numbered from 0")]
    [InlineData("filter={particles:9}", "inside single quotes")]
    [InlineData("area.min_x=9", "area.max_x: must be more than min_x")]
    [InlineData("target.motion.kind=turns", "max_speed_mps")]
    public void A_fault_is_blamed_on_the_override(string set, string problem) =>
        Refusal.Says(() => With(set), $"room.json: --set {set}: ", problem);

    private static Deployment With(params string[] overrides) =>
        DeploymentFile.Parse(DeploymentFileTests.Room, "room.json", overrides);
}
