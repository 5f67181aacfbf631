using NanoMote.Estimation;
using NanoMote.Leaders;

namespace NanoMote.Detectors;

/// <summary>What the gateways of <c>binary</c> and <c>counts</c> share: a track, and which silent sensors are alive.</summary>
internal abstract class DetectionGateway : ClusterHead
{
    public readonly Tracker Tracker;

    protected readonly Neighbourhood Known;
    protected readonly SensorSelector Selector;
    protected readonly ReadingSet NoReadings;

    /// <summary>The sensors, cluster by cluster. A leader's start at its entry in <see cref="Firsts"/>.</summary>
    protected readonly int[] Members;
    protected readonly int[] Firsts;

    // A track is dropped when detections elsewhere have contradicted it for so many steps in a row. Not derived.
    private const int RivalSteps = 2;

    private readonly int[] _heardSteps;
    private readonly BitRow _dead;
    private int _rivalSteps;

    protected DetectionGateway(ProtocolContext context, int heartbeatSteps)
        : base(context, heartbeatSteps)
    {
        Neighbourhood known = Known = context.Known;
        Tracker = context.Config.CreateTracker(context.Time.Slots);
        Selector = new SensorSelector(known, context.Time.Slots);
        NoReadings = new ReadingSet(0, known.Sensors.Models[0]);
        Members = new int[known.Sensors.Count];
        Firsts = new int[known.LeaderAddress.Length + 1];
        _heardSteps = new int[known.LeaderAddress.Length];
        _dead = new BitRow(Members.Length);

        // A counting sort, which leaves each cluster in order of address.
        for (int sensor = 0; sensor < Members.Length; sensor++)
        {
            Firsts[known.SensorLeader[sensor]]++;
        }

        for (int leader = 1; leader < Firsts.Length; leader++)
        {
            Firsts[leader] += Firsts[leader - 1];
        }

        for (int sensor = Members.Length - 1; sensor >= 0; sensor--)
        {
            Members[--Firsts[known.SensorLeader[sensor]]] = sensor;
        }
    }

    public override bool IsEngaged => Tracker.IsFollowing;

    protected override void Open(int step)
    {
        base.Open(step);
        for (int leader = 0; leader < _heardSteps.Length; leader++)
        {
            _heardSteps[leader] = step;
        }

        if (step == 0 && Context.Config.Start != null)
        {
            Tracker.Start(Context.Config.Start);
        }
    }

    protected override bool IsPlausible()
    {
        int leader = Neighbourhood.Find(Known.LeaderAddress, Message.Leader);
        return leader >= 0 && Message.Size == Firsts[leader + 1] - Firsts[leader];
    }

    protected override void Take(int step)
    {
        int leader = Neighbourhood.Find(Known.LeaderAddress, Message.Leader);
        if (step >= _heardSteps[leader])
        {
            _heardSteps[leader] = step;
            for (int index = 0; index < Message.Size; index++)
            {
                _dead.Put(Members[Firsts[leader] + index], Message.Dead.Has(index));
            }
        }

        if (step == Step)
        {
            Note(leader);
        }
        else
        {
            Context.Health.Late++;
        }
    }

    protected override void Close()
    {
        Follow();
        if (Tracker.HasEstimate)
        {
            Context.Uplink.Publish(Step, Tracker.State, Tracker.Estimate);
        }
    }

    protected override void Miss(int step) => Context.Skip(Tracker, NoReadings, step);

    /// <summary>Keeps the detections in the message, which is from a leader and of the present step.</summary>
    protected abstract void Note(int leader);

    /// <summary>Moves the track on by the present step, and forgets its detections.</summary>
    protected abstract void Follow();

    /// <summary>Whether a detection by a sensor would have come through.</summary>
    protected bool IsHeard(int sensor) => !_dead.Has(sensor) && Cluster.IsRecent(_heardSteps[Known.SensorLeader[sensor]], Step);

    /// <summary>Notes whether the detections point to some other position, and drops the track if that goes on.</summary>
    protected void Contest(bool isRivalled)
    {
        _rivalSteps = isRivalled ? _rivalSteps + 1 : 0;
        if (_rivalSteps >= RivalSteps)
        {
            _rivalSteps = 0;
            Tracker.Abandon();
        }
    }
}
