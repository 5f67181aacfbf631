using NanoMote.Deployments;

namespace NanoMote.HostTests.Swarm;

internal static class SmallSwarm
{
    /// <summary>A corner of <c>swarm-field</c> at its density, with keener sensors of a shorter reach.</summary>
    public static Deployment Field(params string[] settings) => DeploymentFile.Load("swarm-field",
    [
        """area={"min_x":0,"min_y":0,"max_x":32,"max_y":32}""", "sensor_layout.count=1024", "target.start.x=16",
        "target.start.y=16", "models.proximity.radius_m=3", "models.proximity.detection=0.9",
        "models.proximity.false_alarm=0.2", "simulation.steps=30", .. settings,
    ]);
}
