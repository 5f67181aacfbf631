using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>The constants that a filter estimates with the track, and how each bears on a reading.</summary>
internal sealed class Unknowns
{
    /// <summary>By sensor model, what the target adds to all its sensors' gains; null where that is known.</summary>
    public readonly Unknown?[] Gains;

    /// <summary>By sensor; null where the clock is right, and empty if all are.</summary>
    public readonly Unknown?[] Offsets;

    /// <summary>All of both, with the nulls.</summary>
    public readonly Unknown?[] All;

    /// <summary>Where each particle was a step ago, if there are offsets.</summary>
    public readonly int[] FromX;
    public readonly int[] FromY;

    private readonly SensorTable _sensors;
    private readonly int[] _gainSpreads;

    public Unknowns(FilterSetup setup, int keepQ12)
    {
        _sensors = setup.Sensors;
        _gainSpreads = setup.GainSpreads;
        FromX = new int[setup.HasOffset.Length == 0 ? 0 : setup.Particles];
        FromY = new int[FromX.Length];
        Gains = new Unknown[setup.GainSpreads.Length];
        Offsets = new Unknown[setup.HasOffset.Length];
        All = new Unknown[Gains.Length + Offsets.Length];
        for (int i = 0; i < Gains.Length; i++)
        {
            All[i] = Gains[i] = setup.GainSpreads[i] == 0 ? null : new Unknown(setup.Particles, Unknown.OneQ16, keepQ12);
        }

        for (int i = 0; i < Offsets.Length; i++)
        {
            All[Gains.Length + i] = Offsets[i] = setup.HasOffset[i] ? new ClockOffset(setup.Particles, keepQ12) : null;
        }
    }

    public Unknown? GainOf(Measurement reading) => Gains[_sensors.Model[reading.Sensor]];

    public Unknown? OffsetOf(Measurement reading) => Offsets.Length == 0 ? null : Offsets[reading.Sensor];

    /// <summary>Gives a reading its sensor's gain with a value of the unknown one.</summary>
    public void SetGain(Measurement reading, int valueQ16)
    {
        int value = (int)(((long)valueQ16 * _gainSpreads[_sensors.Model[reading.Sensor]]) >> 16);
        int own = _sensors.Gain[reading.Sensor];
        reading.Gain = reading.Model is AmplitudeSensor ? (int)Fixed.Clamp(Fixed.Exp(own, value), 1, 1 << 20) : own + value;
    }

    public void Reset(SeededRandom random)
    {
        for (int i = 0; i < All.Length; i++)
        {
            All[i]?.Reset(random);
        }
    }

    /// <summary>Draws again those that are in use. Call it just before the cloud moves.</summary>
    public void Renew(ParticleCloud cloud, SeededRandom random)
    {
        System.Array.Copy(cloud.X, FromX, FromX.Length);
        System.Array.Copy(cloud.Y, FromY, FromY.Length);
        for (int i = 0; i < All.Length; i++)
        {
            if (All[i] is { IsInUse: true } unknown)
            {
                unknown.Renew(random);
            }
        }
    }

    /// <summary>Measures those that are in use, which ends their use.</summary>
    public void Measure(int[] negLogs, int effective)
    {
        for (int i = 0; i < All.Length; i++)
        {
            if (All[i] is { IsInUse: true } unknown)
            {
                unknown.Measure(negLogs, effective);
                unknown.IsInUse = false;
            }
        }
    }
}
