using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>What a leader's protocol has to work with.</summary>
internal sealed class Station
{
    public readonly LeaderConfig Config;
    public readonly Neighbourhood Known;
    public readonly Timetable Time;
    public readonly int Address;
    public readonly bool IsGateway;
    public readonly Link Link;
    public readonly Courier Courier;
    public readonly OrderDesk Orders;
    public readonly MoteHealth Health;
    public readonly IUplink Uplink;

    public Station(MoteConfig mote, LeaderConfig config, Link link, MoteHealth health, SensorDuty? ownSensor, IUplink uplink)
    {
        Config = config;
        Known = config.Neighbourhood;
        Time = mote.Timetable;
        Address = mote.Address;
        IsGateway = Known.LeaderHops[Known.Self] == 0;
        Link = link;
        Courier = new Courier(link, Known, Time, health);
        Orders = new OrderDesk(link, Time, ownSensor);
        Health = health;
        Uplink = uplink;
    }

    /// <summary>A sample's value in the unit of the sensor's model.</summary>
    public int ValueOf(int sensor, long sample)
    {
        long value = (long)Sample.Value(sample) * Known.Quantum[Known.Sensors.Model[sensor]];
        return (int)Fixed.Clamp(value, -Units.ReadingLimit, Units.ReadingLimit);
    }
}
