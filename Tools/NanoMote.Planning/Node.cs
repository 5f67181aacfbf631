using NanoMote.Deployments;

namespace NanoMote.Planning;

/// <summary>One board at its position: a sensor, a leader or both.</summary>
internal sealed class Node(string id, double x, double y)
{
    public string Id => id;

    public double X => x;

    public double Y => y;

    /// <summary>The board's address on the air, and its index in <see cref="Field.Nodes"/>.</summary>
    public int Address { get; set; }

    public NodeSensor? Sensor { get; init; }

    public bool IsLeader { get; set; }

    /// <summary>The leader that this board's sensor reports to.</summary>
    public Node? Leader { get; set; }

    /// <summary>For a leader, the sensors that report to it.</summary>
    public List<Node> Cluster { get; } = [];

    /// <summary>For a leader, the hops from it to the gateway.</summary>
    public int Hops { get; set; } = -1;

    public double DistanceTo(double otherX, double otherY) => double.Hypot(x - otherX, y - otherY);

    /// <summary>From the board's sensor to a target at a position, heights included.</summary>
    public double RangeTo(double targetX, double targetY) => double.Hypot(DistanceTo(targetX, targetY), Sensor!.HeightM);
}

/// <param name="ModelName">The key of its model in the deployment.</param>
/// <param name="Model">That model.</param>
/// <param name="Gain">See <see cref="SensorSpec.Gain"/>.</param>
/// <param name="HeightM">How far it is above or below the target; not negative.</param>
internal sealed record NodeSensor(string ModelName, SensorModelSpec Model, double Gain, double HeightM);
