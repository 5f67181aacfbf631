namespace NanoMote.Deployments;

/// <summary>The values that a key allows. The check and the JSON Schema both follow from it.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
internal abstract class AllowedAttribute : Attribute
{
    public abstract Fault? Check(Section at, string key, object value);
}

/// <summary>A finite number in a range, whose ends are included.</summary>
internal class WithinAttribute(double min, double max = double.PositiveInfinity) : AllowedAttribute
{
    public double Min => min;

    public double Max => max;

    public override Fault? Check(Section at, string key, object value) =>
        at.Within(key, value as int? ?? (double)value, min, max);
}

internal sealed class ChanceAttribute() : WithinAttribute(0, 1);

internal sealed class CoordinateAttribute() : WithinAttribute(-Section.MaxCoordinateM, Section.MaxCoordinateM);

internal sealed class PositiveAttribute : AllowedAttribute
{
    public override Fault? Check(Section at, string key, object value) => at.Positive(key, (double)value);
}

/// <summary>A mote's id.</summary>
internal sealed class IdAttribute : AllowedAttribute
{
    public override Fault? Check(Section at, string key, object value) => at.Id(key, (string)value);
}

/// <summary>One of some names. If the key sets an enumeration on the motes, they are in the order of its members.</summary>
internal sealed class OneOfAttribute(params string[] names) : AllowedAttribute
{
    public string[] Names => names;

    /// <summary>What a message calls the value; by default the key.</summary>
    public string? Noun { get; set; }

    public override Fault? Check(Section at, string key, object value) => at.OneOf(key, (string)value, Noun ?? key, names);
}

/// <summary>Has the planner copy a key to a field of the motes' configuration, given as <c>Class.Field</c>.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SetsAttribute(string target) : Attribute
{
    public string Target => target;
}
