namespace NanoMote.Motes;

/// <summary>What every mote is told.</summary>
internal sealed class MoteConfig(Timetable timetable, TimeConfig time)
{
    public readonly Timetable Timetable = timetable;
    public readonly TimeConfig Time = time;

    /// <summary>Tells this network's frames from a neighbour's; 16 bits.</summary>
    public int Network;

    public int Address;

    /// <summary>How many motes this one must be able to hear from within a few steps.</summary>
    public int Peers;

    /// <summary>The steps from one health report to the next; 0 for none.</summary>
    public int HealthSteps;

    /// <summary>The mote's sensor; a leader may have none.</summary>
    public SensorConfig? Sensor;

    public void Visit(ConfigVisitor io, bool isGateway)
    {
        Timetable.Visit(io);
        io.Open(ConfigSection.Network);
        Network = io.Int(Network, 0, 0xFFFF);
        Address = io.Int(Address, 0, MoteFile.MaxAddress);
        Peers = io.Int(Peers, 1, 1 << 8);
        Time.Visit(io, Timetable.StepMs, isGateway);
        HealthSteps = io.Int(HealthSteps, 0, 1 << 23);
        if (io.TryOpen(ConfigSection.Sensor, Sensor != null))
        {
            Sensor ??= new SensorConfig();
            Sensor.Visit(io, Timetable);
        }
    }
}
