using NanoMote.Leaders;

namespace NanoMote.MultiTarget;

/// <summary>Protocol <c>central</c> on a gateway that tracks several targets. Relays and sensors are as for one.</summary>
internal sealed class MultiTargetGateway : GatheringGateway
{
    private readonly MultiTargetTracker _tracker;
    private readonly IdleScan _idleScan;

    public MultiTargetGateway(ProtocolContext context, MultiTargetConfig config)
        : base(context)
    {
        int slots = context.Time.Slots;
        _tracker = new MultiTargetTracker(
            new PowerReadings(config, context.Known.Sensors, slots), context.Config.Area, context.Config.CoastLimitSteps);
        _idleScan = new IdleScan(context.Known, slots, config.TargetLimit);
    }

    public override bool IsEngaged => _tracker.Count != 0;

    protected override void Open(int step) => Direct(step, true);

    protected override void Take(int sensor, int value, int ageQ8) => _tracker.Readings.Offer(sensor, value, ageQ8);

    protected override void Close(int step)
    {
        bool anyMissing = _tracker.Readings.Count < _idleScan.Awake.Count;
        Follow(step);
        Direct(step, anyMissing);
    }

    protected override void Miss(int step) => Follow(step);

    private void Follow(int step)
    {
        _tracker.Step();
        for (int i = 0; i < _tracker.Reported; i++)
        {
            Context.Uplink.Publish(step, _tracker.Estimates[i].State, _tracker.Estimates[i]);
        }
    }

    private void Direct(int step, bool repeat) => Schedule(_idleScan.Awake, step, _idleScan.Choose(_tracker) || repeat);
}
