using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Swarm;

namespace NanoMote.Planning;

/// <summary>A configuration file, read as the firmware reads it.</summary>
internal sealed class LoadedMote
{
    public LoadedMote(byte[] bytes)
    {
        Reader = new ConfigReader(bytes);
        File = new MoteFile(Reader);
        Leader = File.IsLeader ? new LeaderFile(Reader, File.Mote!, Choices.Extensions()).Config : null;
        Particle = File.Role == MoteRole.Sensor && HasSwarm(bytes) ? new SwarmConfig(Reader, File.Mote!.Timetable) : null;
    }

    public ConfigReader Reader { get; }

    public MoteFile File { get; }

    public LeaderConfig? Leader { get; }

    /// <summary>Null unless this is a sensor of a swarm.</summary>
    public SwarmConfig? Particle { get; }

    /// <summary>Null if the file was accepted.</summary>
    public string? Problem => Reader.Fault == ConfigFault.None
        ? null
        : $"fault {(int)Reader.Fault} ({Reader.Fault}) in section {Reader.Section} at byte {Reader.Position}";

    /// <summary>A detector stays awake unless its board offers a deep <paramref name="sleep"/>.</summary>
    public Mote Create(MotePorts ports, IUplink uplink, IDeepSleep? sleep = null) =>
        Leader != null ? new LeaderMote(File.Mote!, Leader, ports, uplink)
        : Particle != null ? new ParticleMote(File.Mote!, Particle, ports)
        : sleep != null ? new SleepingDetector(File.Mote!, File.Mote!.Sensor!, ports, sleep)
        : new SensorMote(File.Mote!, File.Mote!.Sensor!, ports);

    private static bool HasSwarm(byte[] bytes) => new ConfigReader(bytes).TryOpen(ConfigSection.Swarm);
}
