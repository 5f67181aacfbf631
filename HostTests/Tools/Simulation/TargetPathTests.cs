using NanoMote.Deployments;
using NanoMote.HostTests.Deployments;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Simulation;

public class TargetPathTests
{
    [Theory]
    [InlineData(1, "0.5")]
    [InlineData(2, "0.5")]
    [InlineData(3, "0.5")]
    [InlineData(1, "1")]
    [InlineData(1, "5")]
    public void A_long_path_stays_in_a_small_room(int seed, string stepS)
    {
        Deployment field = Bench.Grid("simulation.steps=200000", $"step_s={stepS}");

        Truth path = TargetPaths.Draw(field, new Seeds(seed, 0).For(Draw.Path));

        Assert.Equal(200_001, path.Points.Count);
        Assert.DoesNotContain(path.Points, point => !field.Area.Contains(point.X, point.Y));
    }

    [Fact]
    public void A_target_that_cannot_turn_in_time_is_refused()
    {
        Deployment field = Bench.Grid("""target.motion={"kind":"turns","speed_mps":1,"turn_rad":0.01}""");

        Refusal.Says(() => TargetPaths.Draw(field, new Random(1)), "area: the target cannot stay inside it for 240 steps");
    }
}
