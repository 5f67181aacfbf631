using NanoMote.Deployments;
using NanoMote.Leaders;

namespace NanoMote.Planning;

/// <summary>Plans <c>swarm</c>, in which the sensor motes themselves are the particles.</summary>
internal sealed class SwarmPlan() : ProtocolPlan(ProtocolKind.Swarm)
{
    public override bool HasCloud => false;

    public override bool HasFirmware => false;

    public override Fault? Objection(Deployment deployment)
    {
        if (deployment.Models.Values.ToArray() is not [BinarySpec])
        {
            return new("models", $"{Title} needs one model, of kind \"binary\". See the preset swarm-field.");
        }

        if ((deployment.Leaders?.Count ?? deployment.LeaderLayout!.MoteCount()) != 1)
        {
            return new(
                deployment.Leaders is null ? "leader_layout" : "leaders",
                $"{Title} has one leader, the gateway, which must hear every mote. Remove the others.");
        }

        double heightM = deployment.Target.HeightM;
        if (deployment.Sensors?.FirstOrDefault(one => one.Gain != 0 || (one.Z ?? heightM) != heightM) is { } odd)
        {
            return new("sensors", $"{Title} takes all sensors to be alike. Remove the gain and z of {Wording.Quote(odd.Id)}.");
        }

        return deployment.Monitor.ForwardReadings
            ? new("monitor.forward_readings", $"{Title} passes no readings to the computer. Set it to false.")
            : new SwarmFit(deployment).Objection(Title);
    }

    public override NeighbourTable NeighboursOf(Field field, Node leader) => new([], [leader], 0);

    public override Func<Node, Extension> ExtensionFor(NetworkPlan plan) => new SwarmFit(plan.Field.Deployment).Extensions(plan);
}
