using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>A field of 100 by 64 m with six columns of four sensors, which a target crosses on a wavy path in 50 s.</summary>
internal sealed class Terrain
{
    public const int Metre = Units.Span / 100;
    public const int Rows = 4;
    public const int Count = 6 * Rows;
    public const int StepMs = 1000;

    /// <summary>Every point of the target's path has at least four sensors this near.</summary>
    public const int Earshot = 24 * Metre;

    public readonly SensorTable Sensors;

    /// <summary>Where the target is, after <see cref="MoveTo"/>.</summary>
    public int X;
    public int Y;

    private readonly SeededRandom _random = new(6);
    private readonly ReadingSet _probes;
    private readonly int _tolerance;

    public Terrain(Sensing sensing)
    {
        var models = new SensorModel[(int)Sensing.Mixed];
        for (int kind = 0; kind < models.Length; kind++)
        {
            models[kind] = Models.Sensor((Sensing)kind);
        }

        Sensors = new SensorTable(models, Count);
        for (int i = 0; i < Count; i++)
        {
            int column = i / Rows, row = i % Rows;
            Sensors.X[i] = (8 + (16 * column) + row) * Metre;
            Sensors.Y[i] = (8 + (16 * row)) * Metre;
            Sensors.Height[i] = i % 3 * Metre;
            Sensors.Model[i] = sensing == Sensing.Mixed ? ((2 * column) + row) % models.Length : (int)sensing;
            Sensors.Gain[i] = Models.Gain((Sensing)Sensors.Model[i], (i % 5) - 2);
        }

        _probes = new ReadingSet(1, models[0]);
        _tolerance = (sensing == Sensing.Range ? 2 : sensing == Sensing.Binary ? 8 : 4) * Metre;
    }

    public static void Enclose(Box area)
    {
        area.MaxX = 100 * Metre;
        area.MaxY = 64 * Metre;
    }

    public void MoveTo(long timeMs)
    {
        X = (int)((12 * Metre) + (timeMs * 3 * Metre / 2000));
        Y = (int)((32 * Metre) + ((10L * Metre * Trig.SinQ15((int)(timeMs * Trig.Turn / 48_000))) >> 15));
    }

    /// <summary>Whether an estimate is as near the target as this kind of sensor should put it.</summary>
    public bool IsNear(Estimate estimate, int toleranceFactor = 1) =>
        Fixed.Hypot(estimate.X - X, estimate.Y - Y, 0) <= toleranceFactor * _tolerance;

    public long DistanceFrom(int sensor) => Fixed.Hypot(Sensors.X[sensor] - X, Sensors.Y[sensor] - Y, Sensors.Height[sensor]);

    /// <summary>What a sensor reads of a target at a distance, without noise.</summary>
    public int Expected(int sensor, long distance)
    {
        Probe(sensor, distance);
        return _probes.Items[0].Value;
    }

    /// <summary>What a sensor reads of the target.</summary>
    public int Read(int sensor)
    {
        long noise = Probe(sensor, DistanceFrom(sensor));
        Measurement probe = _probes.Items[0];
        return probe.Value + (probe.Model.IsSmooth ? (int)((noise * _random.NextNormalQ12()) >> 12) : 0);
    }

    private long Probe(int sensor, long distance)
    {
        _probes.Put(0, Sensors, sensor, 0, 0);
        Measurement probe = _probes.Items[0];
        return probe.Model.Expect(probe, distance);
    }
}
