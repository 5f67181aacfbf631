using System.IO;
using nanoFramework.Runtime.Native;

namespace NanoMote.Firmware;

/// <summary>
/// The second UART, moved to the pins of the board's USB serial bridge. That cuts the debugger off, through which nanoff
/// deploys, and only a boot gives it the pins back. So a gateway that hears nanoff reboots, and leaves the pins alone until
/// one boot has lasted <see cref="LeaveMs"/>. A file carries that from boot to boot.
/// </summary>
internal sealed class UsbUplink : SerialUplink
{
    /// <summary>Time for the five runs of nanoff, of some seconds each, that flashing takes. Only the last one reboots.</summary>
    public const int LeaveMs = 90_000;

    private const string LeavePath = @"I:\nanomote.usb";

    // "NFPKTV1", with which every packet of the debugger's protocol starts.
    private const long Signature = 0x4E_46_50_4B_54_56_31;
    private const long SignatureMask = (1L << 56) - 1;

    private long _lastBytes;

    public UsbUplink(Board board)
        : base(board)
    {
        if (File.Exists(LeavePath))
        {
            NextMs = board.Clock.NowMs() + LeaveMs;
            board.Say("the USB port is left to nanoff for " + (LeaveMs / 1000).ToString() + " s. Then the stream starts.");
        }
    }

    /// <summary>A gateway that halts hears nothing, so one that halted soon after every boot could never be flashed.</summary>
    public override void Close()
    {
        base.Close();
        LeaveAtNextBoot();
    }

    protected override void Open()
    {
        if (File.Exists(LeavePath))
        {
            File.Delete(LeavePath);
        }

        base.Open();
    }

    protected override int Receive(byte[] buffer)
    {
        int count = base.Receive(buffer);
        for (int i = 0; i < count; i++)
        {
            _lastBytes = ((_lastBytes << 8) + buffer[i]) & SignatureMask;
            if (_lastBytes == Signature)
            {
                LeaveAtNextBoot();
                Power.RebootDevice();
                return 0;
            }
        }

        return count;
    }

    private static void LeaveAtNextBoot()
    {
        if (!File.Exists(LeavePath))
        {
            File.WriteAllBytes(LeavePath, new byte[1]);
        }
    }
}
