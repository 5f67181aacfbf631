using System;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Numerics;

namespace NanoMote.Detectors;

/// <summary>
/// Protocol <c>counts</c> on the gateway (Vemula 8.3.3). It learns only how many sensors of each cluster detect, and compares
/// that with the number that each particle would have set off.
/// </summary>
internal sealed class CountGateway : DetectionGateway
{
    private const int OneQ8 = 256;

    // No particle is taken to be more spreads than this from the cloud's mean.
    private const int CloudSpreads = 4;

    // Counts contradict the track once it has not explained them for so many steps; longer if it explains others, since then
    // they may be false alarms. Neither is derived.
    private const int MaxUnexplainedSteps = 2;
    private const int MaxUnexplainedStepsIfSupported = 4;

    private readonly Measurement _probe;
    private readonly InnovationStatistics _statistics = new();
    private readonly Gaussian _start = new();
    private readonly BitRow _weighed;

    // By leader: this step's count, and for how many steps in a row the cloud has not explained its counts.
    private readonly int[] _counts;
    private readonly int[] _unexplainedSteps;

    // Where to start a track: the leader whose counts have gone unexplained for longest, or -1 if none counts a detection.
    private int _candidate = -1;

    public CountGateway(ProtocolContext context, int heartbeatSteps)
        : base(context, heartbeatSteps)
    {
        _probe = new Measurement(Known.Sensors.Models[0]);
        _counts = new int[Known.LeaderAddress.Length];
        _unexplainedSteps = new int[_counts.Length];
        _weighed = new BitRow(_counts.Length);
    }

    protected override void Note(int leader)
    {
        _counts[leader] = (int)Fixed.Max(_counts[leader], Message.Count);
        _candidate = _candidate < 0 && Message.Count != 0 ? leader : _candidate;
    }

    protected override void Follow()
    {
        if (Tracker.IsFollowing)
        {
            Tracker.Advance(NoReadings);
            bool isSupported = Update();
            _statistics.Evidence = isSupported ? 1 : 0;
            Tracker.Review(_statistics, null);
            Contest(_candidate >= 0
                && _unexplainedSteps[_candidate] >= (isSupported ? MaxUnexplainedStepsIfSupported : MaxUnexplainedSteps));
        }

        if (!Tracker.IsFollowing && _candidate >= 0)
        {
            StartIn(_candidate);
            Update();
            Tracker.Filter.ForgetVelocity();
        }

        if (Tracker.IsFollowing)
        {
            Tracker.RefreshEstimate();
        }
        else
        {
            Tracker.Step(NoReadings);
        }

        _candidate = -1;
        Array.Clear(_counts, 0, _counts.Length);
    }

    /// <summary>A count says only that the target is somewhere about the cluster.</summary>
    private void StartIn(int leader)
    {
        SensorTable sensors = Known.Sensors;
        for (int axis = 0; axis < 2; axis++)
        {
            long min = Units.Span, max = 0;
            for (int at = Firsts[leader]; at < Firsts[leader + 1]; at++)
            {
                int sensor = Members[at];
                long position = axis == 0 ? sensors.X[sensor] : sensors.Y[sensor];
                long radius = sensors.Models[sensors.Model[sensor]].DistanceOf(1, sensors.Gain[sensor]);
                min = Fixed.Min(min, Fixed.Max(position - radius, 0));
                max = Fixed.Max(max, Fixed.Min(position + radius, Units.Span));
            }

            _start.Mean[axis] = (int)((min + max) >> 1);
            _start.Factor[axis * (Gaussian.Size + 1)] = (int)((max - min) / 3) + Units.Finest;
        }

        Tracker.StartTentative(_start);
    }

    /// <summary>Takes in the counts of the clusters around the cloud. True if it explains some detection.</summary>
    private bool Update()
    {
        ParticleFilter filter = Tracker.Filter;
        Selector.Choose(filter.Moments.X, filter.Moments.Y);
        _weighed.Clear();
        bool isSupported = false;
        for (int leader = 0; leader < _counts.Length; leader++)
        {
            bool isExplained = _counts[leader] != 0 && Weigh(leader);
            isSupported |= isExplained;
            int steps = _unexplainedSteps[leader] = isExplained || _counts[leader] == 0 ? 0 : _unexplainedSteps[leader] + 1;
            _candidate = steps != 0 && steps >= _unexplainedSteps[_candidate] ? leader : _candidate;
        }

        for (int i = 0; i < Selector.Count; i++)
        {
            Weigh(Known.SensorLeader[Selector.Chosen[i]]);
        }

        filter.Update(NoReadings);
        return isSupported;
    }

    private bool Weigh(int leader)
    {
        if (_weighed.Has(leader))
        {
            return false;
        }

        _weighed.Put(leader, true);
        ParticleCloud cloud = Tracker.Filter.Cloud;
        int[] expectedQ8 = cloud.Scratch;
        Array.Clear(expectedQ8, 0, expectedQ8.Length);
        BinarySensor? model = null;
        for (int at = Firsts[leader]; at < Firsts[leader + 1]; at++)
        {
            model = AddChances(Members[at], expectedQ8) ?? model;
        }

        if (model == null)
        {
            return false;
        }

        // A detection too many adds a false alarm's negative log likelihood, one too few a miss's, and a fraction its square.
        int countQ8 = _counts[leader] * OneQ8;
        int falseAlarmPenalty = model.CostsOf(1)[(2 * BinarySensor.Middle) - 1];
        int missPenalty = model.CostsOf(0)[0];
        int[] negLogWeights = cloud.NegLogWeight;
        int min = int.MaxValue;
        int anyQ8 = 0;
        for (int i = 0; i < negLogWeights.Length; i++)
        {
            anyQ8 |= expectedQ8[i];
            int excessQ8 = countQ8 - expectedQ8[i];
            int sizeQ8 = excessQ8 < 0 ? -excessQ8 : excessQ8;
            sizeQ8 = sizeQ8 < OneQ8 ? (sizeQ8 * sizeQ8) >> 8 : sizeQ8;
            int negLogWeight = negLogWeights[i] += (sizeQ8 * (excessQ8 < 0 ? missPenalty : falseAlarmPenalty)) >> 8;
            min = negLogWeight < min ? negLogWeight : min;
        }

        cloud.MinNegLogWeight = min;
        return countQ8 != 0 && anyQ8 != 0;
    }

    /// <summary>Adds each particle's chance of detection by a sensor, and gives its model; null if it is far or dead.</summary>
    private BinarySensor? AddChances(int sensor, int[] expectedQ8)
    {
        SensorTable sensors = Known.Sensors;
        ParticleFilter filter = Tracker.Filter;
        SensorModel model = sensors.Models[sensors.Model[sensor]];
        long radius = model.DistanceOf(1, sensors.Gain[sensor]);
        long edge = 2 * model.Compare(_probe, radius);
        int x = sensors.X[sensor];
        int y = sensors.Y[sensor];
        long reach = radius + edge + (CloudSpreads * filter.Spread);
        if (Fixed.Abs(x - filter.Moments.X) > reach || Fixed.Abs(y - filter.Moments.Y) > reach || !IsHeard(sensor))
        {
            return null;
        }

        // The chance falls in a straight line with the squared distance, over two standard deviations of the edge either way.
        long outer = ((radius + edge) * (radius + edge)) - ((long)sensors.Height[sensor] * sensors.Height[sensor]);
        long run = ((radius * edge) >> 6) + 1;
        int[] xs = filter.Cloud.X;
        int[] ys = filter.Cloud.Y;
        for (int i = 0; i < xs.Length; i++)
        {
            long dx = xs[i] - x;
            long dy = ys[i] - y;
            long chanceQ8 = (outer - (dx * dx) - (dy * dy)) / run;
            if (chanceQ8 > 0)
            {
                expectedQ8[i] += chanceQ8 < OneQ8 ? (int)chanceQ8 : OneQ8;
            }
        }

        return model as BinarySensor;
    }
}
