using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Simulation;

/// <summary>A configuration file, read as the firmware reads it.</summary>
internal sealed class LoadedMote
{
    public LoadedMote(byte[] bytes)
    {
        Reader = new ConfigReader(bytes);
        File = new MoteFile(Reader);
        Leader = File.IsLeader ? new LeaderFile(Reader, File.Mote!, Choices.Addons()).Config : null;
    }

    public ConfigReader Reader { get; }

    public MoteFile File { get; }

    public LeaderConfig? Leader { get; }

    /// <summary>Null if the file was accepted.</summary>
    public string? Problem => Reader.Fault == ConfigFault.None
        ? null
        : $"fault {(int)Reader.Fault} ({Reader.Fault}) in section {Reader.Section} at byte {Reader.Position}";

    public Mote Create(MotePorts ports, IUplink uplink) => Leader == null
        ? new SensorMote(File.Mote!, File.Mote!.Sensor!, ports)
        : new LeaderMote(File.Mote!, Leader, ports, uplink);
}
