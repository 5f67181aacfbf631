using NanoMote.Deployments;

namespace NanoMote.HostTests.Deployments;

public sealed class SensorReplacementTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("id,x,y\ns1,1,2\n", 0.25)]
    [InlineData("id,x,y,gain\ns1,1,2,0.5\n", 0.5)]
    public void A_known_sensor_keeps_what_the_file_does_not_give(string csv, double gain) =>
        Assert.Equal(
            [new SensorSpec("s1", 1, 2) { Z = 2, Gain = gain }], Apply(csv, "sensors[0].gain=0.25", "sensors[0].z=2").Sensors);

    [Fact]
    public void The_area_and_the_range_grow_to_hold_a_far_sensor()
    {
        Deployment field = Apply("id,x,y\ns1,0,0\nfar,24,3\n", "radio.range_m=10");

        Assert.Equal(new Area(0, 0, 24, 3), field.Area);
        Assert.Equal(30, field.Radio.RangeM);
    }

    [Fact]
    public void A_leader_moves_with_the_board_that_it_shares() =>
        Assert.Equal([new LeaderSpec("s1", 1, 2)], Apply("id,x,y\ns1,1,2\n", """leaders[0]={"id":"s1","x":0,"y":0}""").Leaders);

    [Fact]
    public void An_unknown_model_is_refused() =>
        Refusal.Says(() => Apply("id,x,y,model\ns1,1,2,sonr\n"), "s.csv", "Did you mean \"sonar\"?");

    private Deployment Apply(string csv, params string[] overrides) => SensorReplacement.Apply(
        DeploymentFile.Parse(DeploymentFileTests.Room, "room.json", overrides), _scratch.Write("s.csv", csv));
}
