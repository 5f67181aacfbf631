using NanoMote.Numerics;

namespace NanoMote.Planning;

/// <summary>A hash of what a computer must know to read the gateway's stream: the step, the unit, and who stands where.</summary>
internal static class FieldDigest
{
    public static int Of(Field field, FieldScale scale)
    {
        static int Milli(double value) => unchecked((int)(long)Math.Round(value * 1000));

        int[] frame = [Milli(field.Deployment.StepS), Milli(scale.SpanM), Milli(scale.OriginX), Milli(scale.OriginY)];
        IEnumerable<int> nodes = field.Nodes.SelectMany(node =>
            node.Id.Select(letter => (int)letter).Concat([scale.X(node.X), scale.Y(node.Y), node.Hops]));
        return frame.Concat(nodes).Aggregate(0, Hash.Mix);
    }
}
