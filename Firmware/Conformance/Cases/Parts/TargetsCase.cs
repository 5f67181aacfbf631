using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.MultiTarget;
using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>
/// Fixes one target and two, then tracks two that come and go on the terrain. On the way there is an outlier, a silence, and
/// a third target for which the tracker has no room.
/// </summary>
internal sealed class TargetsCase : Case
{
    private const int Metre = Terrain.Metre;
    private const int Decibel = 256;
    private const int Steps = 48;
    private const int OutlierStep = 10;
    private const int SilentStep = 14;
    private const int CrowdFrom = 30;
    private const int CrowdUntil = 37;

    // A dB is this many nats, and readings fall by 10 dB over a factor e in distance.
    private const int DecibelQ16 = 15_090;
    private const int ExponentQ12 = 9431;

    private readonly Terrain _terrain = new(Sensing.Rss);
    private readonly SeededRandom _random = new(11);
    private readonly Box _area;
    private readonly MultiTargetTracker _tracker;
    private readonly PowerReadings _readings;
    private readonly TargetFinder _finder;
    private readonly Hypothesis _fit;
    private readonly Source[] _sources = { new(), new() };
    private readonly int[] _x = new int[3];
    private readonly int[] _y = new int[3];
    private readonly int _fainterDb;
    private int _count;
    private int _goodFixes;
    private int _goodSteps;

    public TargetsCase(string name, bool isPowerUnknown)
        : base(name)
    {
        LeaderConfig leader = new(new Neighbourhood(_terrain.Sensors, 1), Models.Of(Motion.Velocity));
        MultiTargetConfig config = ExtensionFor(leader, isPowerUnknown, false).Config;
        Terrain.Enclose(_area = leader.Area);
        _readings = new PowerReadings(config, _terrain.Sensors, Terrain.Count - 2);
        _tracker = new MultiTargetTracker(_readings, _area, 3);
        _finder = new TargetFinder(_readings, _area);
        _fit = new Hypothesis(2, Terrain.Count);
        _fainterDb = isPowerUnknown ? 3 : 0;
    }

    /// <summary>The extension for the terrain's signal strengths, with their noise of 1 dB or with a quarter of it.</summary>
    public static MultiTargetExtension ExtensionFor(LeaderConfig leader, bool isPowerUnknown, bool isNoisy)
    {
        ConfigReader reader = new(SectionWriter.Of(ConfigSection.Filter, new[]
        {
            2, Metre / 10, -20 * Decibel, ExponentQ12, isNoisy ? DecibelQ16 : DecibelQ16 / 4, -80 * DecibelQ16,
            isPowerUnknown ? 6 * 16 * DecibelQ16 : 0, DecibelQ16 / 2, 3 * Metre / 2, 59_000,
        }));
        reader.Open(ConfigSection.Filter);
        MultiTargetExtension extension = new();
        leader.Filter = FilterKind.Several;
        extension.TryVisitFilter(reader, leader);
        return extension;
    }

    public override void Run()
    {
        Fix();
        for (int step = 1; step <= Steps; step++)
        {
            Sense(step, step < 3 || step > 44 ? 0 : step < 7 || step > 41 ? 1 : step < CrowdFrom || step >= CrowdUntil ? 2 : 3);
            if (step == OutlierStep)
            {
                _readings.Offer(_readings.Sensor[0], -30 * Decibel, 0);
            }

            _readings.Count = step == SilentStep ? 0 : _readings.Count;
            _tracker.Step();
            int tracked = 0, near = 0;
            for (int i = 0; i < _tracker.Reported; i++)
            {
                TargetEstimate estimate = _tracker.Estimates[i];
                Add(estimate);
                Add(estimate.Target);
                tracked += estimate.State == TrackState.Tracking ? 1 : 0;
                near += estimate.State == TrackState.Tracking ? Nearness(estimate.X, estimate.Y) : 0;
            }

            _goodSteps += tracked == _count && near == _count ? 1 : 0;
        }
    }

    protected override void Check()
    {
        Expect(_goodFixes == 5, "every fix to be near a target");
        Expect(_goodSteps >= Steps - 16 && _tracker.Count == 0, "the right tracks but in the crowd and just after a change");
    }

    private void Fix()
    {
        ClosedFix closed = _finder.Closed;
        Sense(20, 1);
        _finder.Fit.Evaluate(_fit, false);
        Add(closed.Cancel(_fit));
        _goodFixes += closed.TryLeastSquares() ? Nearness(closed.X, closed.Y) : 0;
        _goodFixes += closed.TryRatios() ? Nearness(closed.X, closed.Y) : 0;
        Add(closed.PowerQ20());
        for (int count = 1; count <= 2; count++)
        {
            Sense(8, count);
            bool found = _finder.TryLocate(_fit, _sources, count);
            for (int k = 0; found && k < count; k++)
            {
                _goodFixes += Nearness(_fit.At(k, Source.X), _fit.At(k, Source.Y));
            }
        }
    }

    /// <summary>1 if a point is within 3 m of a target. It goes into the digest.</summary>
    private int Nearness(int x, int y)
    {
        Add(x);
        Add(y);
        for (int k = 0; k < _count; k++)
        {
            if (Fixed.Hypot(x - _x[k], y - _y[k], 0) < 3 * Metre)
            {
                return 1;
            }
        }

        return 0;
    }

    /// <summary>The first target is the terrain's, the second walks the other way along the top, and the third stands.</summary>
    private void Sense(int step, int count)
    {
        _terrain.MoveTo(step * Terrain.StepMs);
        _count = count;
        _x[0] = _terrain.X;
        _y[0] = _terrain.Y;
        _x[1] = _area.MaxX - _terrain.X;
        _y[1] = 60 * Metre;
        _x[2] = _y[2] = 14 * Metre;
        _readings.Count = 0;
        SensorTable sensors = _terrain.Sensors;
        for (int sensor = 0; sensor < Terrain.Count; sensor++)
        {
            // Powers are summed in units of a 1024th of the floor, which is at -100 dBm.
            long sum = 1024;
            for (int k = 0; k < count; k++)
            {
                long distance = Fixed.Hypot(sensors.X[sensor] - _x[k], sensors.Y[sensor] - _y[k], sensors.Height[sensor]);
                long overFloor =
                    _terrain.Expected(sensor, distance) - sensors.Gain[sensor] + ((100 - (k * _fainterDb)) * Decibel);
                sum += Fixed.Exp(1024, (int)(overFloor * DecibelQ16 / Decibel));
            }

            int value = (int)((long)(Fixed.LnQ16(sum) - Fixed.LnQ16(1024)) * Decibel / DecibelQ16) - (100 * Decibel);
            _readings.Offer(sensor, value + sensors.Gain[sensor] + (_random.NextNormalQ12() >> 6), sensor & 7);
        }
    }
}
