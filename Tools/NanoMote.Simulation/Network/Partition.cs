using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>A wall that stands for a time between some boards and the rest.</summary>
internal sealed class Partition
{
    private readonly bool[] _inside;
    private readonly double _fromUs;
    private readonly double _untilUs;

    private Partition(Field field, PartitionSpec spec, string key)
    {
        _inside = [.. field.Nodes.Select(node => spec.Area?.Contains(node.X, node.Y) ?? false)];
        foreach ((int i, string id) in (spec.Motes ?? []).Index())
        {
            _inside[field.Find(id, $"{key}.motes[{i}]").Address] = true;
        }

        if (!_inside.Contains(true))
        {
            throw InputException.AtKey(field.Deployment.Source, $"{key}.area", "no mote stands in it. Make it larger.");
        }

        _fromUs = spec.AtS * 1e6;
        _untilUs = (spec.AtS + (spec.ForS ?? double.PositiveInfinity)) * 1e6;
    }

    public static Partition[] AllOf(Field field) =>
        [.. (field.Deployment.Faults.Partitions ?? []).Select(
            (spec, i) => new Partition(field, spec, $"faults.partitions[{i}]"))];

    public bool Separates(int a, int b, long timeUs) => _inside[a] != _inside[b] && timeUs >= _fromUs && timeUs < _untilUs;
}
