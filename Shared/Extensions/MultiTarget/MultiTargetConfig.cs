namespace NanoMote.MultiTarget;

/// <summary>
/// How targets sound and move. A level is the natural logarithm of a power, counted from what a target of the nominal
/// power gives at <see cref="NearField"/>; a target's own power is counted from the nominal one.
/// </summary>
internal sealed class MultiTargetConfig
{
    public const int MaxTargets = 4;

    /// <summary>The floor of sensors that read nothing when there is no target.</summary>
    public const int NoFloorQ16 = -200 << 16;

    /// <summary>The most targets that are tracked at once.</summary>
    public int Most;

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
}
