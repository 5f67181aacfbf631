using NanoMote.Estimation;
using NanoMote.Motes;

namespace NanoMote.MultiTarget;

/// <summary>
/// The signal and motion models of several targets. A level is the natural logarithm of a power, counted from what a target of
/// the nominal power gives at <see cref="NearField"/>; a target's own power is counted from the nominal one.
/// </summary>
internal sealed class MultiTargetConfig
{
    public const int MaxTargets = 4;

    /// <summary>The floor of sensors that read nothing when there is no target.</summary>
    public const int NoFloorQ16 = -200 << 16;

    /// <summary>The most targets that are tracked at once.</summary>
    public int TargetLimit;

    /// <summary>The distance below which the power stops growing.</summary>
    public int NearField;

    /// <summary>The reading of level 0, in 256ths of a dB.</summary>
    public int NearPower;

    public int ExponentQ12;

    /// <summary>The standard deviation of a reading's level.</summary>
    public int NoiseQ16;

    /// <summary>The level of the background.</summary>
    public int FloorQ16;

    /// <summary>The standard deviation of a new target's power; 0 if that is known to be the nominal one.</summary>
    public int PowerSpreadQ20;

    /// <summary>The standard deviation of a power's change in a step.</summary>
    public int PowerDriftQ20;

    /// <summary>The long-run standard deviation of a velocity component.</summary>
    public int Speed;

    /// <summary>The part of its velocity that a target keeps over a step.</summary>
    public int KeepQ16;

    public void Visit(ConfigVisitor io)
    {
        TargetLimit = io.Int(TargetLimit, 1, MaxTargets);
        NearField = io.Int(NearField, Units.Finest, SensorModel.Far);
        NearPower = io.Int(NearPower, -Units.Span, Units.Span);
        ExponentQ12 = io.Int(ExponentQ12, 1 << 8, 10 << 12);
        NoiseQ16 = io.Int(NoiseQ16, 1 << 8, 24 << 16);
        FloorQ16 = io.Int(FloorQ16, NoFloorQ16, 0);
        PowerSpreadQ20 = io.Int(PowerSpreadQ20, 0, 8 << 20);
        PowerDriftQ20 = io.Int(PowerDriftQ20, 0, 4 << 20);
        Speed = io.Int(Speed, Units.Finest / 2, Units.Fastest);
        KeepQ16 = io.Int(KeepQ16, 0, 1 << 16);
    }
}
