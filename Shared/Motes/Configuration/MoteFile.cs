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

    private const int MaxStepMs = 3_600_000;
    private const int MaxWaitMs = 1 << 26;

    /// <summary>The mote's id in the deployment, as UTF-8.</summary>
    public readonly byte[] Id;

    public readonly MoteRole Role;

    /// <summary>The network's key; empty on a beacon.</summary>
    public readonly byte[] Key;

    public readonly HardwareConfig Hardware = new();

    /// <summary>Null on a beacon. A sensor's always has a <see cref="MoteConfig.Sensor"/>.</summary>
    public readonly MoteConfig? Mote;

    public MoteFile(ConfigReader reader)
    {
        reader.Open(ConfigSection.Identity);
        Id = reader.Bytes(1, MaxIdBytes);
        Role = (MoteRole)reader.Choice((int)MoteRole.Beacon);
        int keyBytes = Role == MoteRole.Beacon ? 0 : ConfigFormat.KeyBytes;
        Key = reader.Bytes(keyBytes, keyBytes);
        if (reader.TryOpen(ConfigSection.Hardware))
        {
            ReadRadio(reader, Hardware);
            ReadDriver(reader, Hardware);
            ReadUplink(reader, Hardware);
            reader.Require(Hardware.Sleep != SleepKind.Deep
                || (Role == MoteRole.Sensor && Hardware.Driver == SensorDriver.BinaryEdge && Hardware.WakesOnPin));
        }

        if (Role != MoteRole.Beacon)
        {
            Mote = ReadNetwork(reader, ReadTimetable(reader), Role);
            Mote.Sensor = reader.TryOpen(ConfigSection.Sensor) ? ReadSensor(reader, Mote.Timetable) : null;
            reader.Require(IsLeader || Mote.Sensor != null);
        }

        reader.Close();
    }

    public bool IsLeader => Role is MoteRole.Leader or MoteRole.Gateway;

    private static void ReadRadio(ConfigReader reader, HardwareConfig board)
    {
        board.Radio = (RadioKind)reader.Choice((int)RadioKind.Udp);
        board.Channel = reader.Int(1, 14);
        board.RadioPort = reader.Int(1, 65535);
        board.WifiSsid = reader.Bytes(0, 32);
        board.WifiPassword = reader.Bytes(0, 64);
        board.Sleep = (SleepKind)reader.Choice((int)SleepKind.Deep);
        board.WakesOnPin = reader.Flag();
    }

    private static void ReadDriver(ConfigReader reader, HardwareConfig board)
    {
        SensorDriver driver = board.Driver = (SensorDriver)reader.Choice((int)SensorDriver.BleRss);
        board.InputPin = ReadPin(reader, driver != SensorDriver.None && driver != SensorDriver.BleRss);
        board.TriggerPin = ReadPin(reader, driver == SensorDriver.HcSr04);
        board.AdcChannel = ReadPin(reader, driver == SensorDriver.AdcSound || driver == SensorDriver.AdcLevel);
        board.IsActiveLow = reader.Flag();
        board.SampleMs = reader.Int(1, MaxStepMs);
        board.AdcOffsetMilli = reader.Int(-int.MaxValue, int.MaxValue);
        board.AdcStepMicro = reader.Int(-int.MaxValue, int.MaxValue);
        board.CountsFactor = reader.Int(1, 1 << 30);
        board.CountsShift = reader.Int(0, 61);
        board.AirDeciC = reader.Int(-500, 850);
        board.MaxRangeMm = reader.Int(0, 100_000);
        board.PingSlot = reader.Int(0, MaxAddress);
        board.PingSlotMs = reader.Int(0, MaxStepMs);
        board.BeaconAddress = reader.Long(0, (1L << 48) - 1);
        board.BeaconTag = reader.Int(0, int.MaxValue);
    }

    private static void ReadUplink(ConfigReader reader, HardwareConfig board)
    {
        board.Uplink = (UplinkKind)reader.Choice((int)UplinkKind.Usb);
        bool hasPins = board.Uplink is UplinkKind.Serial or UplinkKind.Usb;
        board.UplinkTxPin = ReadPin(reader, hasPins);
        board.UplinkRxPin = ReadPin(reader, hasPins);
        board.UplinkBaud = reader.Int(1200, 5_000_000);
        board.UplinkHost = reader.Bytes(board.Uplink == UplinkKind.Udp ? 1 : 0, 253);
        board.UplinkPort = reader.Int(1, 65535);
        board.SntpServer = reader.Bytes(0, 253);
    }

    private static int ReadPin(ConfigReader reader, bool isNeeded) =>
        reader.Int(isNeeded ? 0 : HardwareConfig.NoPin, HardwareConfig.MaxPin);

    private static Timetable ReadTimetable(ConfigReader reader)
    {
        reader.Open(ConfigSection.Timetable);
        Timetable time = new();
        int stepMs = time.StepMs = reader.Int(20, MaxStepMs);
        time.SlotMs = reader.Int(1, stepMs);
        time.Slots = reader.Int(1, ScheduleMessage.MaxSensors);
        time.GatherMs = reader.Int(1, stepMs);
        time.FilterMs = reader.Int(time.GatherMs, stepMs);
        time.ScheduleMs = reader.Int(time.FilterMs, stepMs);
        time.ListenMs = reader.Int(1, stepMs);
        time.RetryMs = reader.Int(1, MaxWaitMs);
        time.CodingMs = reader.Int(0, MaxWaitMs);
        time.RepairMs = reader.Int(1, MaxWaitMs);
        time.VectorSteps = reader.Int(1, ReportMessage.MaxSteps);
        time.MaxHops = reader.Int(0, MaxAddress);
        time.WatchSteps = reader.Int(1, 1 << 16);
        time.FreshSteps = reader.Int(1, 1 << 8);
        return time;
    }

    private static MoteConfig ReadNetwork(ConfigReader reader, Timetable timetable, MoteRole role)
    {
        reader.Open(ConfigSection.Network);
        TimeConfig time = new();
        MoteConfig mote = new(timetable, time);
        mote.Network = reader.Int(0, 0xFFFF);
        mote.Address = reader.Int(0, MaxAddress);
        mote.Peers = reader.Int(1, 1 << 8);
        time.Depth = role == MoteRole.Gateway ? reader.Int(0, 0) : reader.Int(1, MaxAddress);
        time.Source = reader.Int(0, MaxAddress);
        time.Answers = reader.Flag();
        time.SyncSteps = reader.Int(1, 1 << 16);
        time.HearMs = reader.Int(0, timetable.StepMs);
        time.SendMs = reader.Int(-1, timetable.StepMs);
        time.LatencyUs = reader.Long(0, timetable.StepMs * 1000L);
        mote.HealthSteps = reader.Int(0, 1 << 23);
        return mote;
    }

    private static SensorConfig ReadSensor(ConfigReader reader, Timetable time)
    {
        SensorConfig sensor = new();
        sensor.Leader = reader.Int(0, MaxAddress);
        sensor.Quantum = reader.Int(1, Sample.MaxValue);
        sensor.OutlierLimit = reader.Int(0, int.MaxValue);
        sensor.NearMin = reader.Int(-Sample.MaxValue, Sample.MaxValue);
        sensor.NearMax = reader.Int(-Sample.MaxValue, Sample.MaxValue);
        sensor.LeadMs = reader.Int(0, time.StepMs);
        sensor.LateMs = reader.Int(0, time.StepMs);
        sensor.BatchSteps = reader.Int(1, time.VectorSteps);
        sensor.IsAlwaysOn = reader.Flag();
        sensor.HeartbeatSteps = reader.HasMore ? reader.Int(SensorConfig.NoHeartbeat, SensorConfig.MaxHeartbeatSteps) : 0;
        return sensor;
    }
}
