using NanoMote.Estimation;

namespace NanoMote.Conformance;

/// <summary>
/// A whole track: a search with no prior, clutter, readings of uneven ages, a silence that loses the target, a second search,
/// and a leap that the filter must notice and recover from.
/// </summary>
internal sealed class TrackCase : Case
{
    private const int ClutterStep = 10;
    private const int AgesFrom = 13;
    private const int SilentFrom = 20;
    private const int SilentUntil = 28;
    private const int LeapStep = 42;
    private const int Steps = 60;
    private const int MaxReadings = 6;

    private readonly Terrain _terrain;
    private readonly Tracker _tracker;
    private readonly ReadingSet _readings;

    // The good estimates before the silence, after it, and after the leap.
    private readonly int[] _good = new int[3];
    private bool _wasLost;

    public TrackCase(Motion motion, Sensing sensing)
        : base("track/" + Models.NameOf(motion) + "-" + Models.NameOf(sensing))
    {
        Box area = new();
        Terrain.Enclose(area);
        _terrain = new Terrain(sensing);
        _tracker = new Tracker(new ParticleFilter(64, MaxReadings, Models.Of(motion), 7), _terrain.Sensors, area, 3);
        _readings = new ReadingSet(MaxReadings, _terrain.Sensors.Models[0]);
    }

    public override void Run()
    {
        for (int step = 1; step <= Steps; step++)
        {
            long endMs = (step < LeapStep ? step : step - LeapStep) * Terrain.StepMs;
            _readings.Clear();
            if (step < SilentFrom || step >= SilentUntil)
            {
                Sense(step, endMs);
            }

            if (step == SilentFrom && _tracker.IsFollowing)
            {
                _tracker.Coast(_readings);
            }
            else
            {
                _tracker.Step(_readings);
            }

            Add((int)_tracker.State);
            Add(_tracker.Estimate);

            _terrain.MoveTo(endMs);
            _wasLost |= _tracker.State == TrackState.Lost;
            if (_tracker.State == TrackState.Tracking && _terrain.IsNear(_tracker.Estimate))
            {
                _good[step < SilentUntil ? 0 : step < LeapStep ? 1 : 2]++;
            }
        }

        Add(_tracker.RejectedReadings);
        Add(_tracker.Filter.Cloud.X);
        Add(_tracker.Filter.Cloud.Y);
    }

    protected override void Check()
    {
        Expect(2 * _good[0] > SilentFrom, "to find and follow the target");
        Expect(_wasLost, "to lose it");
        Expect(2 * _good[1] > LeapStep - SilentUntil, "to find it after the silence");
        Expect(2 * _good[2] > Steps - LeapStep, "to find it after its leap");
        Expect(_tracker.RejectedReadings != 0, "readings to be rejected");
    }

    private void Sense(int step, long endMs)
    {
        for (int sensor = 0; sensor < Terrain.Count; sensor++)
        {
            int ageQ8 = step >= AgesFrom && step < SilentFrom ? (sensor * 83) & 255 : 0;
            _terrain.MoveTo(endMs - (ageQ8 * Terrain.StepMs / Units.StepQ8));
            if (_terrain.DistanceFrom(sensor) <= Terrain.Earshot)
            {
                _readings.Offer(_terrain.Sensors, sensor, _terrain.Read(sensor), ageQ8);
            }
        }

        if (step == ClutterStep)
        {
            _readings.Offer(_terrain.Sensors, Terrain.Count - 1, _terrain.Expected(Terrain.Count - 1, 3 * Terrain.Metre), 0);
        }
    }
}
