using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Firmware;

internal static class LeaderRole
{
    /// <inheritdoc cref="RoleMaker"/>
    public static void Assemble(Image image, Board board, MoteFile file, ConfigReader reader)
    {
        MoteConfig mote = file.IsLeader ? file.Mote! : throw image.Mismatch(file);
        LeaderConfig config = new LeaderFile(reader, mote, Extensions.Create()).Config;
        Image.Check(reader);
        if (file.Role == MoteRole.Gateway && board.Hardware.SntpServer.Length != 0)
        {
            if (SntpClient.TakesThisBoot(board))
            {
                return;
            }

            board.Add(new WallClock(board));
        }

        Uplink? uplink = board.Hardware.Uplink switch
        {
            UplinkKind.Usb => new UsbUplink(board),
            UplinkKind.Serial => new SerialUplink(board),
            UplinkKind.Udp => new UdpUplink(board, WifiLink.Of(board)),
            _ => null,
        };
        MotePorts ports = image.Bind(board, file);
        board.Mote = new LeaderMote(mote, config, ports, uplink == null ? new NoUplink() : new GatewayStream(uplink));
        if (uplink != null)
        {
            board.Add(uplink);
        }
    }

    private sealed class NoUplink : IUplink
    {
        public void Publish(int step, Estimation.TrackState state, Estimation.Estimate estimate)
        {
        }

        public void PublishLocal(int step, Estimation.Estimate estimate)
        {
        }
    }
}
