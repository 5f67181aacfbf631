using NanoMote.Estimation;

namespace NanoMote.AlternativeFilters;

/// <summary>What a filter of the family is built from.</summary>
internal sealed class FilterSetup(SensorTable sensors, MotionModel motion, int particles)
{
    public readonly SensorTable Sensors = sensors;
    public readonly MotionModel Motion = motion;
    public readonly int Particles = particles;

    /// <summary>
    /// By sensor model, the prior spread of its entry in <see cref="Unknowns.Gains"/>, in the unit of its gains; for an
    /// amplitude, in 65,536ths of the factor's logarithm. 0 if the gain is known.
    /// </summary>
    public readonly int[] GainSpreads = new int[sensors.Models.Length];

    /// <summary>By sensor, whether its clock's offset is unknown; empty if none is.</summary>
    public bool[] HasOffset = new bool[0];

    public int MaxReadings;
    public int Seed;

    /// <summary>For the cost-reference filters: the part of its cost that a particle keeps from step to step.</summary>
    public int ForgettingQ8;

    /// <summary>For those too: whether a residual costs its size, and not its square.</summary>
    public bool IsCostAbsolute;
}
