using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.HostTests.Estimation;

/// <summary>
/// A tracker whose parameters lie anywhere in the ranges that the motes accept, often at their ends, fed with readings
/// that are by turns true, missing and absurd.
/// </summary>
internal sealed class ExtremeRun
{
    private readonly Random _random;
    private readonly SensorTable _sensors;
    private readonly ReadingSet _readings;
    private readonly Box _area = new();
    private readonly int _speed;
    private readonly double _absurdShare;
    private readonly double _silentShare;
    private readonly int _maxAgeQ8;
    private long _x;
    private long _y;

    public ExtremeRun(int seed, int particles)
    {
        _random = new Random(seed);
        int width = Scale(1 << 10, Units.Span);
        _area.MaxX = (_area.MinX = _random.Next(Units.Span - width)) + width;
        _area.MaxY = (_area.MinY = _random.Next(Units.Span - width)) + Scale(1, width);
        (_x, _y) = (_random.Next(_area.MinX, _area.MaxX), _random.Next(_area.MinY, _area.MaxY));
        _sensors = new SensorTable([.. Enumerable.Range(0, Scale(1, 3)).Select(_ => Sensor())], Scale(1, 32));
        for (int i = 0; i < _sensors.Count; i++)
        {
            _sensors.Model[i] = _random.Next(_sensors.Models.Length);
            _sensors.X[i] = (int)Math.Clamp(_x + Signed(Units.Span), 0, Units.Span);
            _sensors.Y[i] = (int)Math.Clamp(_y + Signed(Units.Span), 0, Units.Span);
            _sensors.Height[i] = Scale(1, Units.Span) - 1;
            _sensors.Gain[i] = _sensors.Models[_sensors.Model[i]] switch
            {
                AmplitudeSensor => Scale(1, 1 << 20),
                RssSensor => Signed(1 << 20),
                _ => Signed(SensorModel.Far),
            };
        }

        _speed = Scale(Units.Finest, Units.Fastest);
        _readings = new ReadingSet(_sensors.Count, _sensors.Models[0]);
        Tracker = new Tracker(new ParticleFilter(particles, _sensors.Count, Motion(), seed), _sensors, _area, Scale(1, 100));
        (_absurdShare, _silentShare) = (Share(), Share());
        _maxAgeQ8 = _random.Next(2) * 2 * Units.StepQ8;
    }

    public Tracker Tracker { get; }

    public void Step()
    {
        int stride = _random.Next(30) == 0 ? Units.Span : _speed;
        _x = Math.Clamp(_x + Signed(stride), _area.MinX, _area.MaxX);
        _y = Math.Clamp(_y + Signed(stride), _area.MinY, _area.MaxY);
        _readings.Clear();
        foreach (int sensor in Enumerable.Range(0, _sensors.Count).Where(_ => _random.NextDouble() >= _silentShare))
        {
            int value = _random.NextDouble() < _absurdShare ? Signed(Units.ReadingLimit) : Truthful(sensor);
            _readings.Offer(_sensors, sensor, value, _random.Next(_maxAgeQ8));
        }

        Tracker.Step(_readings);
    }

    /// <summary>The reading that the model explains by the true distance, found by bisection.</summary>
    private int Truthful(int sensor)
    {
        SensorModel model = _sensors.Models[_sensors.Model[sensor]];
        double distance = double.Hypot(double.Hypot(_x - _sensors.X[sensor], _y - _sensors.Y[sensor]), _sensors.Height[sensor]);
        if (model is BinarySensor)
        {
            return distance < model.DistanceOf(1, _sensors.Gain[sensor]) ? 1 : 0;
        }

        (int low, int high) = (-Units.ReadingLimit, Units.ReadingLimit);
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            bool isLow = model.DistanceOf(middle, _sensors.Gain[sensor]) < distance == model is RangeSensor;
            (low, high) = isLow ? (middle, high) : (low, middle);
        }

        return high;
    }

    private SensorModel Sensor()
    {
        int trustQ12 = _random.Next(2) == 0 ? 1 << 12 : Scale(1, 1 << 12);
        int length = Scale(Units.Finest, Units.Fastest);
        int reach = Scale(Units.Finest, SensorModel.Far);
        return _random.Next(4) switch
        {
            0 => new RangeSensor(Scale(1 << 18, 1 << 22), length, Scale(1, 2 << 16) - 1, trustQ12),
            1 => new RssSensor(reach, Signed(1 << 20), Scale(1, 1 << 26), Scale(5, 1 << 20), trustQ12),
            2 => new AmplitudeSensor(reach, AmplitudeSensor.MaxStrength / Scale(1, 1 << 30), trustQ12),
            _ => new BinarySensor(length, reach, (1 << 16) - Scale(66, 1 << 15), Scale(66, 1 << 15), trustQ12),
        };
    }

    private MotionModel Motion() => _random.Next(3) switch
    {
        0 => new ConstantVelocityMotion(_speed, Scale(1, 32 << 24)),
        1 => new JumpMarkovMotion(
            _speed, Scale(1, Trig.Turn / 2), Scale(1, Trig.Turn / 2) - 1, Chance(), Chance(), Chance()),
        _ => new RandomWalkMotion(_speed),
    };

    private int Chance() => (int)(256 * Share());

    private double Share() => Math.Clamp((1.5 * _random.NextDouble()) - 0.45, 0, 1);

    private int Signed(int max) => (Scale(1, max + 1) - 1) * ((2 * _random.Next(2)) - 1);

    /// <summary>One of the two ends a quarter of the time, and otherwise uniform on a logarithmic scale.</summary>
    private int Scale(int min, int max) => _random.Next(8) switch
    {
        0 => min,
        1 => max,
        _ => (int)(min * Math.Pow((double)max / min, _random.NextDouble())),
    };
}
