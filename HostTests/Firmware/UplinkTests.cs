using System.Text;
using NanoMote.Firmware;

namespace NanoMote.HostTests.Firmware;

[Collection(Bench.Collection)]
public class UplinkTests
{
    private const double LeaveS = UsbUplink.LeaveMs / 1000.0;

    [Theory]
    [InlineData("hardware.channel=1", true)]
    [InlineData("hardware.uplink=usb", true)]
    [InlineData("hardware.uplink=serial", false)]
    [InlineData("hardware.uplink_tx_pin=4", false)]
    [InlineData("hardware.uplink_rx_pin=4", false)]
    [InlineData("hardware.uplink_baud=115200", false)]
    public void The_stream_leaves_by_the_usb_port_unless_the_deployment_describes_a_serial_adapter(string setting, bool byUsb)
    {
        Bench bench = new Bench(setting).Start(8);

        byte[] last = bench.Room.Records[^1].Bytes;

        Assert.Equal(byUsb, bench.Gateway.Serial.Usb.TakeLast(last.Length).SequenceEqual(last));
        Assert.Equal(!byUsb, bench.Gateway.Serial.PingDebugger());
    }

    [Fact]
    public void A_gateway_that_hears_nanoff_leaves_it_the_port_through_its_reboots_and_then_streams_again()
    {
        Bench bench = new Bench().Start(10);
        FakeChip gateway = bench.Gateway;

        Assert.False(gateway.Serial.PingDebugger());
        for (int run = 0; run < 3; run++)
        {
            bench.Room.Run(LeaveS - 1);
            Assert.True(gateway.Serial.PingDebugger());
            gateway.Boot();
        }

        Assert.Contains("left to nanoff for 90 s", UsbText(gateway), StringComparison.Ordinal);
        bench.Room.Run(LeaveS + 2);
        bench.AssertTracks(5, 0.15);
        gateway.Boot();
        bench.Room.Run(2);
        Assert.False(gateway.Serial.PingDebugger());
    }

    [Fact]
    public void Other_bytes_do_not_reboot_the_gateway()
    {
        Bench bench = new Bench().Start(5);
        byte[] noise = new byte[20_000];
        bench.Room.Random.NextBytes(noise);

        bench.Gateway.Serial.Type([.. noise, .. "NFPKTV2"u8]);
        bench.Room.Run(5);

        Assert.Equal((0, 1), (bench.Gateway.Serial.BytesWaiting, bench.Gateway.Boots));
    }

    [Fact]
    public void A_gateway_that_halts_says_why_on_its_usb_port_and_can_be_flashed_if_it_keeps_halting()
    {
        Bench bench = new Bench().Start(10);

        bench.Gateway.HeapIsFull = true;
        bench.Room.Run(5);

        Assert.Contains("nanoMote: rebooting: out of memory", UsbText(bench.Gateway), StringComparison.Ordinal);
        for (int i = 0; i < 10; i++)
        {
            bench.Room.Run(8);
            Assert.True(bench.Gateway.Serial.PingDebugger());
        }
    }

    [Theory]
    [InlineData("usb")]
    [InlineData("serial")]
    [InlineData("udp")]
    public void The_gateways_messages_go_between_its_records(string uplink)
    {
        Bench bench = new Bench([.. Bench.OnWifi, $"hardware.uplink={uplink}", $"hardware.uplink_host={FakeRoom.Computer}"]);

        bench.Start(10).Gateway.EspNow.LostCompletions = 1;
        bench.Room.Run(2);

        Assert.Single(bench.Room.Records, record =>
            Encoding.Latin1.GetString(record.Bytes) == "nanoMote: radio failure 1: a frame never left.\r\n");
    }

    private static string UsbText(FakeChip chip) => Encoding.Latin1.GetString([.. chip.Serial.Usb]);
}
