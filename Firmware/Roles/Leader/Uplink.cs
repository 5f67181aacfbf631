using System;
using System.Text;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>
/// The gateway's line to a computer. Records are dropped while it is down; the computer sees the gap. What the board prints
/// goes between them, as plain text.
/// </summary>
internal abstract class Uplink : Device, IBytePort
{
    // A command stays fresh for two steps, so the line is read once a step, or more often if steps are long.
    private const int MaxPollMs = 250;

    // Room for the longest command with every byte escaped, since a datagram is read in one piece.
    private readonly byte[] _received = new byte[512];
    private CommandInlet? _inlet;
    private int _count;

    protected Uplink(Board board)
        : base(board, "uplink")
    {
    }

    public void Write(byte[] bytes, int length)
    {
        try
        {
            if (IsOpen)
            {
                Send(bytes, length);
            }
        }
        catch (Exception error)
        {
            Fail(error.Message);
        }
    }

    public override void Deliver(Mote mote)
    {
        int count = _count;
        _count = 0;
        if (count != 0)
        {
            _inlet ??= new CommandInlet(mote);
            _inlet.OnBytes(_received, count);
        }
    }

    public override void Close() => _inlet = null;

    protected override void Open() => Board.Runtime.EchoTo(Echo);

    protected abstract void Send(byte[] bytes, int length);

    /// <summary>Reads what is waiting, which may be nothing.</summary>
    protected abstract int Receive(byte[] buffer);

    protected override void Poll(long nowMs)
    {
        _count = Receive(_received);
        int stepMs = Board.Config!.Timetable.StepMs;
        NextMs = _count != 0 ? 0 : nowMs + (stepMs < MaxPollMs ? stepMs : MaxPollMs);
    }

    private void Echo(string line)
    {
        try
        {
            byte[] text = Encoding.UTF8.GetBytes(line + "\r\n");
            Send(text, text.Length);
        }
        catch (Exception)
        {
            // Reporting this would print another line. The next record or poll finds the failure.
        }
    }
}
