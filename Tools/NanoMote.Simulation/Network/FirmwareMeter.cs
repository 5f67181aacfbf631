using NanoMote.Il.Metering;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>
/// Stands between a mote and the ports of a board that is not real, and adds what the firmware would execute to the mote's own
/// instructions.
/// </summary>
internal sealed class FirmwareMeter(FirmwareInstructions costs, IRadio radio, IAuthenticator authenticator, IBytePort line)
    : IRadio, IAuthenticator, IBytePort
{
    private long? _enteredAt;
    private long _firmware;

    /// <summary>The instructions spent so far on the present input; none between inputs.</summary>
    public long SinceEntry => _enteredAt is { } entry ? Meter.Instructions - entry + _firmware : 0;

    public FirmwareInstructions Costs => costs;

    /// <summary>Call before each input, with the frame if it is one.</summary>
    public void Enter(byte[]? frame, bool isIgnored)
    {
        _enteredAt = Meter.Instructions;
        _firmware = frame is null ? costs.Pass : (isIgnored ? costs.Ignored : costs.Received) + (frame.Length * costs.PerByte);
    }

    /// <summary>Call after it. Gives its instructions.</summary>
    public long Leave()
    {
        long executed = SinceEntry;
        _enteredAt = null;
        return executed;
    }

    void IRadio.Send(byte[] frame, int length)
    {
        _firmware += costs.Sent;
        radio.Send(frame, length);
    }

    void IRadio.Listen(bool listening)
    {
        _firmware += costs.Listen;
        radio.Listen(listening);
    }

    void IAuthenticator.Compute(byte[] frame, int length, byte[] tag)
    {
        _firmware += costs.Tag;
        authenticator.Compute(frame, length, tag);
    }

    void IBytePort.Write(byte[] bytes, int length)
    {
        _firmware += costs.Record;
        line.Write(bytes, length);
    }
}
