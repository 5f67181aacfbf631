using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>
/// Opens the radio as a mote does, listens, and sends frames that no mote takes. That reaches every call to the driver, and
/// the driver says that each frame has left. Whether another board would hear it, one board cannot tell.
/// </summary>
internal static class RadioCheck
{
    public const int Frames = 10;

    // Longer than a radio waits for a frame to leave.
    private const int FrameMs = 300;

    // Joining an access point and getting an address may take 20 s each.
    private const int OpenMs = 45_000;

    /// <summary>Counts the failures of the radio and of the Wi-Fi link under it. Each says why itself.</summary>
    public static int CountFaults(Board board, Radio radio)
    {
        Device[] devices = board.Devices();
        FrameHeader header = new() { Destination = MoteFile.MaxAddress };
        byte[] frame = new byte[FrameHeader.MaxFrameBytes];
        header.Write(frame);
        radio.Listen(true);
        for (long endMs = board.Clock.NowMs() + OpenMs; !radio.IsOpen && Failures(devices) == 0 && board.Clock.NowMs() < endMs;)
        {
            Serve(board, devices);
        }

        for (int i = 0; i < Frames; i++)
        {
            radio.Send(frame, frame.Length);
            Serve(board, devices);
        }

        int faults = Failures(devices) + (radio.IsOpen ? 0 : 1);
        foreach (Device device in devices)
        {
            device.Close();
        }

        return faults;
    }

    private static int Failures(Device[] devices)
    {
        int failures = 0;
        foreach (Device device in devices)
        {
            failures += device.Failures;
        }

        return failures;
    }

    private static void Serve(Board board, Device[] devices)
    {
        long endMs = board.Clock.NowMs() + FrameMs;
        for (long nowMs = board.Clock.NowMs(); nowMs < endMs; nowMs = board.Clock.NowMs())
        {
            long untilMs = endMs;
            foreach (Device device in devices)
            {
                device.Serve(nowMs);
                untilMs = device.NextMs < untilMs ? device.NextMs : untilMs;
            }

            board.Runtime.Wait(untilMs, false);
        }
    }
}
