using NanoMote.Deployments;

namespace NanoMote.Planning;

/// <summary>How long ESP-NOW broadcast at 1 Mbit/s takes over a frame.</summary>
internal static class Airtime
{
    /// <summary>What ESP-NOW's 802.11 action frame adds to a payload.</summary>
    public const int FramingBytes = 43;

    /// <summary>How long the air must have been free before a frame starts.</summary>
    public const int GapUs = 50;

    private const int PreambleUs = 192;
    private const int ByteUs = 8;

    /// <summary>How long a frame is on the air.</summary>
    public static int Us(int frameBytes) => PreambleUs + (ByteUs * (frameBytes + FramingBytes));

    /// <summary>The time from a frame's end to its arrival in a mote's code.</summary>
    public static long DelayUs(RadioSpec radio) => (long)(radio.DelayS * 1e6);

    /// <summary>The time from sending a frame into free air to that arrival.</summary>
    public static long LatencyUs(RadioSpec radio, int frameBytes) => GapUs + Us(frameBytes) + DelayUs(radio);
}
