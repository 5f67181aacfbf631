using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.MultiTarget;

/// <summary>One step's signal strengths as levels, at most one a sensor, in parallel arrays.</summary>
internal sealed class PowerReadings(MultiTargetConfig config, SensorTable sensors, int capacity)
{
    public readonly MultiTargetConfig Config = config;
    public readonly SensorTable Sensors = sensors;
    public readonly int[] Sensor = new int[capacity];
    public readonly int[] LevelQ16 = new int[capacity];
    public readonly int[] AgeQ8 = new int[capacity];

    /// <summary>The loss, as <see cref="LossQ16"/> counts it, that brings a power down to level 0.</summary>
    public readonly int NearLossQ16 = (int)(((long)config.ExponentQ12 * Fixed.LnQ16(config.NearField)) >> 12);

    public int Count;

    // ln 10 / 10, from 256ths of a dB to Q16.
    private const long NatsPerCountQ12 = 241_444;

    // 100 dB below the nominal power at 2^26 units, with the largest exponent; and 40 dB above it at the sensor.
    private const int MinLevelQ16 = -180 << 16;
    private const int MaxLevelQ16 = 9 << 16;

    /// <summary>
    /// Adds a reading, or replaces the sensor's earlier one. A full set keeps the strongest. A value that no target could
    /// cause is left out.
    /// </summary>
    public void Offer(int sensor, int value, int ageQ8)
    {
        long levelQ16 = (((long)value - Sensors.Gain[sensor] - Config.NearPower) * NatsPerCountQ12) >> 12;
        if (levelQ16 < MinLevelQ16 || levelQ16 > MaxLevelQ16)
        {
            return;
        }

        int[] sensors = Sensor;
        int count = Count;
        int index = 0;
        while (index < count && sensors[index] != sensor)
        {
            index++;
        }

        if (index == sensors.Length)
        {
            index = 0;
            for (int i = 1; i < count; i++)
            {
                index = LevelQ16[i] < LevelQ16[index] ? i : index;
            }

            if (LevelQ16[index] >= levelQ16)
            {
                return;
            }
        }

        sensors[index] = sensor;
        LevelQ16[index] = (int)levelQ16;
        AgeQ8[index] = ageQ8;
        Count = index == count ? count + 1 : count;
    }

    /// <summary>How far the level falls between a target at a point and the sensor of a reading.</summary>
    public int LossQ16(int reading, int x, int y)
    {
        int sensor = Sensor[reading];
        long distance = Fixed.Hypot(x - Sensors.X[sensor], y - Sensors.Y[sensor], Sensors.Height[sensor]);
        return (int)(((long)Config.ExponentQ12 * Fixed.LnQ16(Fixed.Max(distance, Config.NearField))) >> 12) - NearLossQ16;
    }
}
