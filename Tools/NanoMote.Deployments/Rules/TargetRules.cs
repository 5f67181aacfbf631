using static NanoMote.Deployments.Wording;

namespace NanoMote.Deployments;

/// <summary>The checks on <c>target</c> that involve several keys.</summary>
internal static class TargetRules
{
    public static Fault? Check(TargetSpec target, Area area) =>
        Motion(new Section("target.motion"), target.Motion)
        ?? Inside("x", target.Start?.X, area.MinX, area.MaxX)
        ?? Inside("y", target.Start?.Y, area.MinY, area.MaxY);

    public static Fault? Motion(Section at, MotionSpec? motion) =>
        motion is TurnsSpec turns ? AfterTurn(at, turns.KeepTurning + turns.ReverseTurn) : null;

    private static Fault? AfterTurn(Section at, double sum) =>
        sum <= 1 + 1e-9
            ? null
            : at.Fault(
                "keep_turning",
                $"with reverse_turn it adds up to {Number(sum)}. Lower them to a sum of at most 1.",
                KeyPath.Member(at.Path, "reverse_turn"));

    private static Fault? Inside(string axis, double? start, double min, double max) =>
        start is not { } value || (value >= min && value <= max)
            ? null
            : new Fault(
                $"target.start.{axis}",
                $"{Number(value)} is outside the area, {Number(min)} to {Number(max)}. Move the start, or enlarge the area.",
                value < min ? $"area.min_{axis}" : $"area.max_{axis}");
}
