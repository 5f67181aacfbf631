using System;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>Adds the configured radio to the board, or gives null if the image lacks it.</summary>
internal delegate Radio? RadioMaker(Board board);

/// <summary>Makes the configured sensor, or gives null if the image lacks its driver.</summary>
internal delegate Sensor? SensorMaker(Board board);

/// <summary>Puts the configured role on the board. The reader is at the end of what every mote reads.</summary>
internal delegate void RoleMaker(Image image, Board board, MoteFile file, ConfigReader reader);

/// <summary>A configuration that this image cannot or must not run. The message says why, and what to do.</summary>
internal sealed class RefusalException(string message) : Exception(message)
{
}

/// <summary>
/// The parts that one program carries. A program that refers to a native assembly which the firmware lacks does not load,
/// so the parts are chosen when it is built.
/// </summary>
internal sealed class Image(string name, RoleMaker role, RadioMaker radio, SensorMaker sensor)
{
    public readonly string Name = name;

    private readonly RoleMaker _role = role;
    private readonly RadioMaker _radio = radio;
    private readonly SensorMaker _sensor = sensor;

    /// <summary>The <see cref="SensorMaker"/> of an image that never measures the target.</summary>
    public static Sensor IdleSensor(Board board) => new NoSensor(board);

    public static void Check(ConfigReader reader)
    {
        if (reader.Fault != ConfigFault.None)
        {
            throw new RefusalException("fault " + ((int)reader.Fault).ToString() + ". " + new ConfigAdvice(reader.Fault).Text);
        }
    }

    /// <summary>
    /// Reads the configuration, and builds on the board what it asks for. No hardware is touched but the flash.
    /// </summary>
    public void Assemble(Board board)
    {
        StoredConfig stored = new(board.Files);
        MoteFile file = new(stored.Reader);
        Check(stored.Reader);
        board.Hardware = file.Hardware;
        board.Config = file.Mote;
        board.Say("mote " + Board.Text(file.Id) + ", image " + Name);
        if (stored.IsFallback)
        {
            board.Say("the newest configuration was damaged, so this is the copy. Run nanomote flash again.");
        }

        _role(this, board, file, stored.Reader);
    }

    /// <summary>Adds the radio and the sensor to the board, and binds a mote's ports.</summary>
    public MotePorts Bind(Board board, MoteFile file)
    {
        Radio radio = _radio(board) ?? throw Mismatch(file);
        Sensor sensor = board.Config!.Sensor == null ? new NoSensor(board) : _sensor(board) ?? throw Mismatch(file);
        board.Add(sensor);
        return new MotePorts(radio, board.Clock, sensor, new HmacAuthenticator(file.Key), new StoredCounters(board.Files))
        {
            Diagnostics = new BoardDiagnostics(board, radio, sensor),
        };
    }

    public RefusalException Mismatch(MoteFile file)
    {
        HardwareConfig hardware = file.Hardware;
        string needed = (file.IsLeader ? "Leader" : "Sensor")
            + (hardware.Driver == SensorDriver.BleRss || file.Role == MoteRole.Tag ? "Ble" : "")
            + (hardware.Radio == RadioKind.Udp ? "Udp" : "");
        return new RefusalException(needed == Name
            ? "the configuration has a sensor but no driver for it. Run nanomote provision and nanomote flash again."
            : "this is the " + Name + " image, and the configuration is for " + needed + ". Flash that image.");
    }

    private sealed class NoSensor : Sensor
    {
        public NoSensor(Board board)
            : base(board)
        {
        }

        public override bool AllowsSleep => true;

        protected override void Poll(long nowMs)
        {
        }
    }
}
