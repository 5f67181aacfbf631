using System;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Numerics;

namespace NanoMote.Detectors;

/// <summary>
/// Protocol <c>counts</c> on the gateway (Vemula 8.3.3). It learns only how many sensors of each cluster detect, and holds that
/// against the number that each particle would have set off.
/// </summary>
internal sealed class CountGateway : DetectionGateway
{
    private const int OneQ8 = 256;

    // No particle is taken to be more spreads than this from the cloud's mean.
    private const int CloudSpreads = 4;

    // Unexplained counts are a rival after so many steps: longer if the track explains others, which may be by chance.
    private const int ShortStraySteps = 2;
    private const int LongStraySteps = 4;

    private readonly Measurement _probe;
    private readonly InnovationStatistics _statistics = new();
    private readonly Gaussian _start = new();
    private readonly BitRow _weighed;

    // By leader: this step's count, and for how many steps in a row the cloud has not explained its counts.
    private readonly int[] _counts;
    private readonly int[] _straySteps;

    // Where to search: the leader whose counts have gone unexplained for longest, or -1 if none counts a detection.
    private int _lead = -1;

    public CountGateway(ProtocolContext context, int heartbeatSteps)
        : base(context, heartbeatSteps)
    {
        _probe = new Measurement(Known.Sensors.Models[0]);
        _counts = new int[Known.LeaderAddress.Length];
        _straySteps = new int[_counts.Length];
        _weighed = new BitRow(_counts.Length);
    }

    protected override void Note(int leader)
    {
        _counts[leader] = (int)Fixed.Max(_counts[leader], Message.Count);
        _lead = _lead < 0 && Message.Count != 0 ? leader : _lead;
    }

    protected override void Follow()
    {
        if (Tracker.IsFollowing)
        {
            Tracker.Advance(NoReadings);
            bool isBorneOut = Update();
            _statistics.Evidence = isBorneOut ? 1 : 0;
            Tracker.Review(_statistics, null);
            Contest(_lead >= 0 && _straySteps[_lead] >= (isBorneOut ? LongStraySteps : ShortStraySteps));
        }

        if (!Tracker.IsFollowing && _lead >= 0)
        {
            StartIn(_lead);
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

        _lead = -1;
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
                long place = axis == 0 ? sensors.X[sensor] : sensors.Y[sensor];
                long radius = sensors.Models[sensors.Model[sensor]].DistanceOf(1, sensors.Gain[sensor]);
                min = Fixed.Min(min, Fixed.Max(place - radius, 0));
                max = Fixed.Max(max, Fixed.Min(place + radius, Units.Span));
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
        bool isBorneOut = false;
        for (int leader = 0; leader < _counts.Length; leader++)
        {
            bool isExplained = _counts[leader] != 0 && Weigh(leader);
            isBorneOut |= isExplained;
            _straySteps[leader] = isExplained || _counts[leader] == 0 ? 0 : _straySteps[leader] + 1;
            _lead = _straySteps[leader] != 0 && _straySteps[leader] >= _straySteps[_lead] ? leader : _lead;
        }

        for (int i = 0; i < Selector.Count; i++)
        {
            Weigh(Known.SensorLeader[Selector.Chosen[i]]);
        }

        filter.Update(NoReadings);
        return isBorneOut;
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

        // Each detection too many costs a false alarm, and each too few a miss. A part of one costs its square's share.
        int countQ8 = _counts[leader] * OneQ8;
        int falseAlarmCost = model.CostsOf(1)[(2 * BinarySensor.Middle) - 1];
        int missCost = model.CostsOf(0)[0];
        int[] costs = cloud.NegLogWeight;
        int min = int.MaxValue;
        int anyQ8 = 0;
        for (int i = 0; i < costs.Length; i++)
        {
            anyQ8 |= expectedQ8[i];
            int excessQ8 = countQ8 - expectedQ8[i];
            int sizeQ8 = excessQ8 < 0 ? -excessQ8 : excessQ8;
            sizeQ8 = sizeQ8 < OneQ8 ? (sizeQ8 * sizeQ8) >> 8 : sizeQ8;
            int cost = costs[i] += (sizeQ8 * (excessQ8 < 0 ? missCost : falseAlarmCost)) >> 8;
            min = cost < min ? cost : min;
        }

        cloud.MinNegLogWeight = min;
        return countQ8 != 0 && anyQ8 != 0;
    }

    /// <summary>Adds each particle's chance of setting a sensor off, and gives its model; null if it has no say.</summary>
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
