using NanoMote.Leaders;

namespace NanoMote.MultiTarget;

/// <summary>Protocol <c>central</c> on a gateway that tracks several targets. Relays and sensors are as for one.</summary>
internal sealed class SeveralGateway : GatheringGateway
{
    private readonly SeveralTracker _tracker;
    private readonly Patrol _patrol;

    public SeveralGateway(Station station, TargetsConfig config)
        : base(station)
    {
        int slots = station.Time.Slots;
        _tracker = new SeveralTracker(
            new PowerReadings(config, station.Known.Sensors, slots), station.Config.Area, station.Config.PatienceSteps);
        _patrol = new Patrol(station.Known, slots, config.Most);
    }

    public override bool IsEngaged => _tracker.Count != 0;

    protected override void Open(int step) => Direct(step, true);

    protected override void Take(int sensor, int value, int ageQ8) => _tracker.Readings.Offer(sensor, value, ageQ8);

    protected override void Close(int step)
    {
        bool anyMissing = _tracker.Readings.Count < _patrol.Awake.Count;
        Follow(step);
        Direct(step, anyMissing);
    }

    protected override void Miss(int step) => Follow(step);

    private void Follow(int step)
    {
        _tracker.Step();
        for (int i = 0; i < _tracker.Reported; i++)
        {
            Station.Uplink.Publish(step, _tracker.Estimates[i].State, _tracker.Estimates[i]);
        }
    }

    private void Direct(int step, bool repeat) => Order(_patrol.Awake, step, _patrol.Choose(_tracker) || repeat);
}
