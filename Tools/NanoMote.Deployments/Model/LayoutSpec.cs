using System.Text.Json.Serialization;
using static NanoMote.Deployments.DeploymentRules;

namespace NanoMote.Deployments;

/// <summary>A rule that places motes over the area, drawn anew for each simulated run.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(RandomLayout), "random")]
[JsonDerivedType(typeof(GridLayout), "grid")]
[JsonDerivedType(typeof(EverySensorLayout), "every-sensor")]
internal abstract record LayoutSpec
{
    /// <summary>How many boards it adds to the field.</summary>
    public abstract long MoteCount();
}

/// <summary>Uniformly scattered.</summary>
internal sealed record RandomLayout([Within(1, MaxMotes)] int Count) : LayoutSpec
{
    public override long MoteCount() => Count;
}

/// <summary>At the centres of equal cells, each moved by up to <paramref name="JitterM"/> either way on both axes.</summary>
internal sealed record GridLayout(
    [Within(1, MaxMotes)] int Columns, [Within(1, MaxMotes)] int Rows, [Within(0)] double JitterM = 0) : LayoutSpec
{
    public override long MoteCount() => (long)Columns * Rows;
}

/// <summary>For leaders only: every sensor's board is a leader too.</summary>
internal sealed record EverySensorLayout : LayoutSpec
{
    public override long MoteCount() => 0;
}
