using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Numerics;

namespace NanoMote.Detectors;

/// <summary>
/// Protocol <c>binary</c> on the gateway (Vemula 6). Of the sensors nearest the prediction, those that were heard to detect read
/// 1, the living others read 0, and the rest are left out.
/// </summary>
internal sealed class BinaryGateway : DetectionGateway
{
    private readonly ReadingSet _readings;
    private BitRow _detecting;
    private BitRow _detectedBefore;

    // Where to start a track: a sensor that detects, and if possible did so in the last step too; or -1.
    private int _candidate = -1;

    public BinaryGateway(ProtocolContext context, int heartbeatSteps)
        : base(context, heartbeatSteps)
    {
        _readings = new ReadingSet(context.Time.Slots, Known.Sensors.Models[0]);
        _detecting = new BitRow(Members.Length);
        _detectedBefore = new BitRow(Members.Length);
    }

    protected override void Note(int leader)
    {
        for (int index = 0; Message.Count != 0 && index < Message.Size; index++)
        {
            if (Message.Detecting.Has(index))
            {
                int sensor = Members[Firsts[leader] + index];
                _detecting.Put(sensor, true);
                _candidate = _candidate < 0 || _detectedBefore.Has(sensor) ? sensor : _candidate;
            }
        }
    }

    protected override void Follow()
    {
        _readings.Clear();
        if (Tracker.IsFollowing)
        {
            Estimate estimate = Tracker.Estimate;
            bool isCandidateNear = _candidate >= 0 && MayDetect(_candidate);
            bool isSupported = ReadAround(estimate.X + estimate.U, estimate.Y + estimate.V)
                || (isCandidateNear && ReadAround(Known.Sensors.X[_candidate], Known.Sensors.Y[_candidate]));
            Contest(!isSupported && _candidate >= 0 && _detectedBefore.Has(_candidate));
        }

        if (!Tracker.IsFollowing && _candidate >= 0)
        {
            ReadAround(Known.Sensors.X[_candidate], Known.Sensors.Y[_candidate]);
        }

        Context.Stream?.FilterStep(Step, _readings, false, Known);
        Context.Step(Tracker, _readings);

        BitRow spent = _detectedBefore;
        _detectedBefore = _detecting;
        _detecting = spent;
        spent.Clear();
        _candidate = -1;
    }

    /// <summary>A wide cloud reaches more sensors than those nearest its middle.</summary>
    private bool MayDetect(int sensor)
    {
        SensorTable sensors = Known.Sensors;
        Estimate cloud = Tracker.Estimate;
        long distance = Fixed.Hypot(cloud.X + cloud.U - sensors.X[sensor], cloud.Y + cloud.V - sensors.Y[sensor], 0);
        return distance < sensors.Models[sensors.Model[sensor]].DistanceOf(1, sensors.Gain[sensor])
            + (SensorModel.GateSigmas * Tracker.Filter.Spread);
    }

    /// <summary>Makes the readings of the sensors nearest a point. True if any of them detects.</summary>
    private bool ReadAround(int x, int y)
    {
        bool anyDetects = false;
        _readings.Clear();
        Selector.Choose(x, y);
        for (int i = 0; i < Selector.Count; i++)
        {
            int sensor = Selector.Chosen[i];
            bool detects = _detecting.Has(sensor);
            anyDetects |= detects;
            if (detects || IsHeard(sensor))
            {
                _readings.Put(_readings.Count, Known.Sensors, sensor, detects ? 1 : 0, 0);
            }
        }

        return anyDetects;
    }
}
