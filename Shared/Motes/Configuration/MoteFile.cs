using NanoMote.Coding;

namespace NanoMote.Motes;

/// <summary>
/// The sections of a configuration that every mote reads. Nothing here may be used unless the reader's fault is then
/// <see cref="ConfigFault.None"/>. A leader goes on to read a <c>LeaderFile</c> from the same reader. Neither keeps the bytes.
/// </summary>
internal sealed class MoteFile
{
    public const int MaxAddress = FrameHeader.Everyone - 2;
    public const int MaxIdBytes = 256;

    /// <summary>The mote's id in the deployment, as UTF-8.</summary>
    public byte[] Id = new byte[0];

    public MoteRole Role;

    /// <summary>The network's key; empty on a tag.</summary>
    public byte[] Key = new byte[0];

    public HardwareConfig Hardware = new();

    /// <summary>Null on a tag. A sensor's always has a <see cref="MoteConfig.Sensor"/>.</summary>
    public MoteConfig? Mote;

    /// <summary>An empty file, for the desktop to fill and write.</summary>
    public MoteFile()
    {
    }

    public MoteFile(ConfigReader reader)
    {
        Visit(reader);
        reader.Close();
    }

    public bool IsLeader => Role is MoteRole.Leader or MoteRole.Gateway;

    public void Visit(ConfigVisitor io)
    {
        io.Open(ConfigSection.Identity);
        Id = io.Bytes(Id, 1, MaxIdBytes);
        Role = (MoteRole)io.Choice((int)Role, (int)MoteRole.Tag);
        int keyBytes = Role == MoteRole.Tag ? 0 : ConfigFormat.KeyBytes;
        Key = io.Bytes(Key, keyBytes, keyBytes);
        if (io.TryOpen(ConfigSection.Hardware))
        {
            Hardware.Visit(io);
            io.Require(Hardware.Sleep != SleepKind.Deep
                || (Role == MoteRole.Sensor && Hardware.Driver == SensorDriver.BinaryEdge && Hardware.WakesOnPin));
        }

        if (Role != MoteRole.Tag)
        {
            Mote ??= new MoteConfig(new Timetable(), new TimeConfig());
            Mote.Visit(io, Role == MoteRole.Gateway);
            io.Require(IsLeader || Mote.Sensor != null);
        }
    }
}
