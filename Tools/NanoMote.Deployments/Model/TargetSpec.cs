using System.Text.Json.Serialization;

namespace NanoMote.Deployments;

internal sealed record TargetSpec
{
    [Coordinate]
    public double HeightM { get; init; }

    public required MotionSpec Motion { get; init; }

    /// <summary>Where the target is at time zero. Without it a simulated target starts anywhere, and the motes search.</summary>
    public StartSpec? Start { get; init; }
}

internal sealed record StartSpec(double X, double Y)
{
    [Within(0)]
    public double SigmaM { get; init; }

    /// <summary>The direction of travel, anticlockwise from the x axis; any direction when left out.</summary>
    [Within(-Section.TurnRad, Section.TurnRad)]
    public double? HeadingRad { get; init; }

    [Within(0, Section.TurnRad / 2)]
    public double HeadingSigmaRad { get; init; }

    /// <summary>Whether the motes are told of this start. When false it only places the simulated target.</summary>
    public bool Known { get; init; } = true;
}

[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(ConstantVelocitySpec), "constant-velocity")]
[JsonDerivedType(typeof(TurnsSpec), "turns")]
[JsonDerivedType(typeof(RandomWalkSpec), "random-walk")]
internal abstract record MotionSpec;

/// <summary>
/// Damped constant velocity: each velocity component is an Ornstein-Uhlenbeck process with correlation
/// time <paramref name="MemoryS"/>, and the root-mean-square speed is <paramref name="SpeedMps"/>.
/// </summary>
internal sealed record ConstantVelocitySpec([Positive] double SpeedMps, [Positive] double MemoryS) : MotionSpec;

/// <summary>Constant speed, going straight or turning left or right by a Markov chain (Ing 4.5). Rates are per step.</summary>
internal sealed record TurnsSpec([Positive] double SpeedMps) : MotionSpec
{
    [Within(0, Section.TurnRad / 2)]
    public double TurnRad { get; init; } = 0.3;

    [Within(0, Section.TurnRad / 2)]
    public double HeadingSigmaRad { get; init; } = 0.0316;

    /// <summary>The chance that a straight step follows a straight one; the rest is split between left and right.</summary>
    [Chance]
    public double KeepStraight { get; init; } = 0.75;

    /// <summary>The chance that a turn is repeated.</summary>
    [Chance]
    public double KeepTurning { get; init; } = 0.3;

    /// <summary>The chance that a turn is followed by the opposite one.</summary>
    [Chance]
    public double ReverseTurn { get; init; } = 0.05;
}

/// <summary>Each step lands anywhere in the disc that <paramref name="MaxSpeedMps"/> can reach (Hlinka V).</summary>
internal sealed record RandomWalkSpec([Positive] double MaxSpeedMps) : MotionSpec;
