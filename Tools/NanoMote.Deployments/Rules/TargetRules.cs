using static NanoMote.Deployments.Wording;

namespace NanoMote.Deployments;

/// <summary>The checks on <c>target</c>.</summary>
internal static class TargetRules
{
    public static Fault? Check(TargetSpec target, Area area) =>
        new Section("target").Coordinate("height_m", target.HeightM)
        ?? Check(new Section("target.motion"), target.Motion)
        ?? (target.Start is { } start ? Check(new Section("target.start"), start, area) : null);

    public static Fault? Check(Section at, MotionSpec motion) => motion switch
    {
        ConstantVelocitySpec velocity =>
            at.Positive("speed_mps", velocity.SpeedMps)
            ?? at.Positive("memory_s", velocity.MemoryS),
        TurnsSpec turns =>
            at.Positive("speed_mps", turns.SpeedMps)
            ?? Angle(at, "turn_rad", turns.TurnRad)
            ?? Angle(at, "heading_sigma_rad", turns.HeadingSigmaRad)
            ?? at.Chance("keep_straight", turns.KeepStraight)
            ?? at.Chance("keep_turning", turns.KeepTurning)
            ?? at.Chance("reverse_turn", turns.ReverseTurn)
            ?? AfterTurn(at, turns.KeepTurning + turns.ReverseTurn),
        RandomWalkSpec walk => at.Positive("max_speed_mps", walk.MaxSpeedMps),
        _ => null,
    };

    private static Fault? Check(Section at, StartSpec start, Area area) =>
        Inside(at, "x", start.X, area.MinX, area.MaxX)
        ?? Inside(at, "y", start.Y, area.MinY, area.MaxY)
        ?? at.AtLeast("sigma_m", start.SigmaM, 0)
        ?? at.Direction("heading_rad", start.HeadingRad)
        ?? Angle(at, "heading_sigma_rad", start.HeadingSigmaRad);

    private static Fault? Angle(Section at, string key, double radians) => at.Within(key, radians, 0, Section.TurnRad / 2);

    private static Fault? AfterTurn(Section at, double sum) =>
        sum <= 1 + 1e-9
            ? null
            : at.Fault(
                "keep_turning",
                $"with reverse_turn it adds up to {Number(sum)}. Lower them to a sum of at most 1.",
                KeyPath.Member(at.Path, "reverse_turn"));

    private static Fault? Inside(Section at, string axis, double value, double min, double max) =>
        value >= min && value <= max
            ? null
            : at.Fault(
                axis,
                $"{Number(value)} is outside the area, {Number(min)} to {Number(max)}. Move the start, or enlarge the area.",
                value < min ? $"area.min_{axis}" : $"area.max_{axis}");
}
