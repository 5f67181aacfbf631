using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Monitor;

/// <summary>The target of a simulated run, which at the end of its path turns round and walks it back, for ever.</summary>
internal sealed class EndlessWorld : IWorld
{
    private readonly IWorld _world;
    private readonly double _lengthS;

    public EndlessWorld(Deployment deployment, Seeds seeds)
    {
        _world = CrowdedWorld.Suits(deployment)
            ? new CrowdedWorld(deployment, seeds)
            : new SyntheticWorld(deployment, TargetPaths.Draw(deployment, seeds.For(Draw.Path)), seeds.For(Draw.Noise));
        _lengthS = deployment.Simulation.Steps * deployment.StepS;
    }

    public double? Measure(Node node, double timeS) =>
        _world.Measure(node, _lengthS - Math.Abs(_lengthS - (timeS % (2 * _lengthS))));
}
