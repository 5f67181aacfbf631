using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>What a leader's protocol has to work with.</summary>
internal sealed class ProtocolContext
{
    public readonly LeaderConfig Config;
    public readonly Neighbourhood Known;
    public readonly Timetable Time;
    public readonly int Address;
    public readonly bool IsGateway;
    public readonly Link Link;
    public readonly Arq Arq;
    public readonly Scheduler Scheduler;
    public readonly MoteHealth Health;
    public readonly IUplink Uplink;

    /// <summary>The uplink, if this is the gateway and it leads to a computer.</summary>
    public readonly GatewayStream? Stream;

    /// <summary>Counts the filter's gate results, if health is reported.</summary>
    public readonly GateTally? Tally;

    /// <summary>For the time after long work, when the one that came with the input is stale.</summary>
    public readonly NetworkClock Clock;

    /// <summary>The sensor on this board, if there is one.</summary>
    public readonly SensorConfig? OwnSensor;

    public ProtocolContext(
        MoteConfig mote, LeaderConfig config, Link link, MoteHealth health, NetworkClock clock, SensorDuty? ownSensor,
        IUplink uplink)
    {
        Config = config;
        Known = config.Neighbourhood;
        Time = mote.Timetable;
        Address = mote.Address;
        IsGateway = Known.LeaderHops[Known.Self] == 0;
        Link = link;

        // Only a leader that relays for others has more than its estimates and a hand-off in flight at once.
        int buffers = config.Protocol.Has(Ability.RoutesSchedules) || Time.MaxHops > 1 ? 4 : 2;
        int telemetryBuffers = !IsGateway && (mote.HealthSteps != 0 || config.ForwardsReadings) ? 2 : 0;
        Arq = new Arq(link, Known, Time.RetryMs, health, clock, buffers + telemetryBuffers);
        Stream = IsGateway ? uplink as GatewayStream : null;
        Tally = mote.HealthSteps == 0 ? null : new GateTally(Known.Sensors.Count);
        Scheduler = new Scheduler(link, Time, ownSensor, Stream);
        Health = health;
        Uplink = uplink;
        Clock = clock;
        OwnSensor = mote.Sensor;
    }

    /// <summary>Moves a tracker on by a step, and counts its gate results if it had a track.</summary>
    public void Step(Tracker tracker, ReadingSet readings)
    {
        int gated = tracker.IsFollowing ? readings.Count : 0;
        tracker.Step(readings);
        Tally?.Add(readings.Items, gated);
    }

    /// <summary>Predicts a track, if there is one, over a step with an empty set of readings, and logs that step.</summary>
    public void Skip(Tracker tracker, ReadingSet none, int step)
    {
        if (tracker.IsFollowing)
        {
            Stream?.FilterStep(step, none, false, Known);
            tracker.Step(none);
        }
    }

    /// <summary>A sample's value in the unit of the sensor's model.</summary>
    public int ValueOf(int sensor, long sample)
    {
        long value = (long)Sample.Value(sample) * Known.Quantum[Known.Sensors.Model[sensor]];
        return (int)Fixed.Clamp(value, -Units.ReadingLimit, Units.ReadingLimit);
    }

    /// <summary>The reverse of <see cref="ValueOf"/>.</summary>
    public long SampleOf(int sensor, int value, int ageQ8) =>
        Sample.Of(value / Known.Quantum[Known.Sensors.Model[sensor]], ageQ8);

    /// <summary>Offers a set the sample of a sensor, given by its address, if this leader knows of it.</summary>
    public void Offer(ReadingSet readings, int sensorAddress, long sample)
    {
        int sensor = Neighbourhood.Find(Known.SensorAddress, sensorAddress);
        if (sensor >= 0)
        {
            readings.Offer(Known.Sensors, sensor, ValueOf(sensor, sample), Sample.AgeQ8(sample));
        }
    }

    public void AddTo(ReadingsMessage message, Measurement reading) =>
        message.Add(Known.SensorAddress[reading.Sensor], SampleOf(reading.Sensor, reading.Value, reading.AgeQ8));

    /// <summary>Undoes what a filter wrote on the first so many readings of a set, and drops the rest.</summary>
    public void Restore(ReadingSet readings, int count)
    {
        readings.Clear();
        for (int i = 0; i < count; i++)
        {
            Measurement reading = readings.Items[i];
            readings.Put(i, Known.Sensors, reading.Sensor, reading.Value, reading.AgeQ8);
        }
    }

    /// <summary>Drops the readings of other leaders' sensors.</summary>
    public void KeepOwn(ReadingSet readings)
    {
        Measurement[] items = readings.Items;
        for (int i = readings.Count - 1; i >= 0; i--)
        {
            Measurement reading = items[i];
            if (!Known.Owns(reading.Sensor))
            {
                items[i] = items[--readings.Count];
                items[readings.Count] = reading;
            }
        }
    }
}
