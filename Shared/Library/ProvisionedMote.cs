using System;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Library;

/// <summary>
/// A sensor, leader or gateway of a nanoMote network, on hardware of your own. It allocates only when it is made. Call it from
/// one thread, and <see cref="Start"/> first.
/// </summary>
public sealed class ProvisionedMote
{
    private readonly Mote _mote;
    private readonly HardwareConfig _hardware;
    private readonly CommandInlet? _inlet;

    /// <summary>Makes the mote.</summary>
    /// <param name="configuration">Its file from <c>nanomote provision</c>, which is not kept.</param>
    /// <param name="board">Its hardware.</param>
    /// <exception cref="ArgumentException">The file is damaged, too new or a beacon's. The message says which.</exception>
    public ProvisionedMote(byte[] configuration, MoteBoard board)
    {
        ConfigReader reader = new(configuration);
        MoteFile file = new(reader);

        // The metadata processor fails on a type that only a signature names, so the empty array is spelt out.
        LeaderConfig? leader = file.IsLeader ? new LeaderFile(reader, file.Mote!, new Extension[0]).Config : null;
        if (reader.Fault != ConfigFault.None)
        {
            throw new ArgumentException(new ConfigAdvice(reader.Fault).Text);
        }

        MoteConfig mote = file.Mote ?? throw new ArgumentException("This is a beacon's configuration. Use that of a mote.");
        bool isGateway = file.Role == MoteRole.Gateway;
        BoardPorts bound = new(board, file.Key);
        MotePorts ports = new(bound, bound, bound, bound, new StoredCounters(bound));
        _mote = leader == null
            ? new SensorMote(mote, mote.Sensor!, ports)
            : new LeaderMote(mote, leader, ports, isGateway ? new GatewayStream(bound) : bound);
        _hardware = file.Hardware;
        _inlet = isGateway ? new CommandInlet(_mote) : null;
    }

    /// <summary>Joins the network.</summary>
    public void Start() => _mote.Start();

    /// <summary>Takes whatever the radio heard.</summary>
    public void OnFrame(byte[] frame, int length) => _mote.OnFrame(frame, length);

    /// <summary>Does what is due. See <see cref="MoteBoard.WakeAt"/>.</summary>
    public void OnTimer() => _mote.OnTimer();

    /// <summary>Takes a reading in thousandths of its unit: millimetres, thousandths of a dBm, or 1000 for a detection.</summary>
    public void OnReading(int thousandths) => _mote.OnReading(_hardware.Counts(thousandths));

    /// <summary>On a gateway, takes bytes from the computer, cut anywhere.</summary>
    public void OnComputerBytes(byte[] bytes, int length) => _inlet?.OnBytes(bytes, length);
}
