using NanoMote.Declarations;

namespace System.Net
{
    internal abstract class EndPoint;

    internal sealed class IPAddress(string text)
    {
        public static readonly IPAddress Any = new("0.0.0.0");

        public static IPAddress Parse(string ipString) => new(ipString);

        public override string ToString() => text;
    }

    internal sealed class IPEndPoint(IPAddress address, int port) : EndPoint
    {
        public IPAddress Address => address;

        public int Port => port;
    }

    internal sealed class IPHostEntry(IPAddress address)
    {
        public IPAddress[] AddressList => new IPAddress[] { address };
    }

    internal static class Dns
    {
        public static IPHostEntry GetHostEntry(string hostNameOrAddress) =>
            new(new(Chip.Current.Wifi.Resolve(hostNameOrAddress)));
    }
}

namespace System.Net.NetworkInformation
{
    internal sealed class NetworkInterface
    {
        public string IPv4Address => Chip.Current.Wifi.Address;

        public static NetworkInterface[] GetAllNetworkInterfaces() => new NetworkInterface[] { new() };
    }
}

namespace System.Net.Sockets
{
    internal enum AddressFamily { InterNetwork = 2 }

    internal enum SocketType { Dgram = 2 }

    internal enum ProtocolType { Udp = 17 }

    internal enum SocketOptionLevel { Socket = 0xFFFF }

    internal enum SocketOptionName { Broadcast = 0x20 }

    internal enum SocketFlags { None }

    internal enum SelectMode { SelectRead }

    internal sealed class Socket
    {
        private int _port;
        private bool _mayBroadcast;

        public Socket(AddressFamily addressFamily, SocketType socketType, ProtocolType protocolType)
        {
        }

        public void SetSocketOption(SocketOptionLevel optionLevel, SocketOptionName optionName, bool optionValue) =>
            _mayBroadcast = optionValue;

        public void Bind(EndPoint localEP) => _port = Chip.Current.Wifi.Bind(((IPEndPoint)localEP).Port);

        public int SendTo(byte[] buffer, int offset, int size, SocketFlags socketFlags, EndPoint remoteEP)
        {
            IPEndPoint to = (IPEndPoint)remoteEP;
            Chip.Current.Wifi.Send(_port, to.Address.ToString(), to.Port, buffer, size, _mayBroadcast);
            return size;
        }

        public bool Poll(int microSeconds, SelectMode mode) => Chip.Current.Wifi.HasDatagram(_port);

        public int ReceiveFrom(byte[] buffer, int offset, int size, SocketFlags socketFlags, ref EndPoint remoteEP) =>
            Chip.Current.Wifi.Receive(_port, buffer, size);

        public void Close() => Chip.Current.Wifi.Unbind(_port);
    }
}
