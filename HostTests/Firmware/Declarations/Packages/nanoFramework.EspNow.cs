using System;
using NanoMote.Declarations;

namespace nanoFramework.EspNow;

internal delegate void DataReceivedEventHandler(object sender, DataReceivedEventArgs e);

internal delegate void DataSentEventHandler(object sender, DataSentEventArgs e);

internal sealed class DataReceivedEventArgs(byte[] data)
{
    public byte[] Data => data;

    public int DataLen => data.Length;
}

internal sealed class DataSentEventArgs;

internal sealed class EspNowException(int espErr) : Exception
{
    public int EspErr => espErr;
}

internal sealed class EspNowController : IDisposable
{
    private DataReceivedEventHandler? _received;
    private DataSentEventHandler? _sent;

    public EspNowController() => Check(Chip.Current.EspNow.Open(Notify, () => _sent?.Invoke(this, new DataSentEventArgs())));

    public event DataReceivedEventHandler DataReceived { add => _received = value; remove => _received = null; }

    public event DataSentEventHandler DataSent { add => _sent = value; remove => _sent = null; }

    public int ReceiveOverflowCount => Chip.Current.EspNow.Overflows;

    public void AddPeer(byte[] peerMac, byte channel) => Check(Chip.Current.EspNow.AddPeer(peerMac, channel));

    public void Send(byte[] peerMac, byte[] data, int dataLen) => Check(Chip.Current.EspNow.Send(peerMac, data, dataLen));

    public DataReceivedEventArgs? ReadPacket(int timeout) => Chip.Current.EspNow.Read() is { } data ? new(data) : null;

    public void Dispose() => Chip.Current.EspNow.Close();

    private static void Check(int error)
    {
        if (error != 0)
        {
            throw new EspNowException(error);
        }
    }

    private void Notify()
    {
        if (_received != null && ReadPacket(0) is { } packet)
        {
            _received(this, packet);
        }
    }
}
