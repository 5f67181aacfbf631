using System.IO;
using nanoFramework.Networking;
using nanoFramework.Runtime.Native;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>
/// Sets the gateway's wall clock. Joining an access point moves the radio to its channel, and no call moves it back. So a
/// gateway that needs Wi-Fi for nothing else spends a boot on SNTP and reboots, which the wall clock outlives.
/// </summary>
internal sealed class SntpClient : Device
{
    private const string TriedPath = @"I:\nanomote.sntp";
    private const int WindowMs = 15_000;
    private const int EveryMs = 3_600_000;
    private const int PollMs = 500;

    // The longest that a boot is spent on it, whether or not there is an access point.
    private const int MaxBootMs = 40_000;

    private readonly WifiLink _wifi;
    private readonly string _server;
    private readonly long _rebootMs;
    private long _startMs;
    private long _stopMs = Timetable.Never;

    private SntpClient(Board board, bool reboots)
        : base(board, "SNTP")
    {
        _wifi = WifiLink.Of(board);
        _server = Board.Text(board.Hardware.SntpServer);
        _rebootMs = reboots ? board.Clock.NowMs() + MaxBootMs : Timetable.Never;
    }

    /// <summary>Adds a client to the board if this boot is to have one. True if the board must then run nothing else.</summary>
    public static bool TakesThisBoot(Board board)
    {
        if (board.Hardware.Radio == RadioKind.Udp || board.Hardware.Uplink == UplinkKind.Udp)
        {
            board.Add(new SntpClient(board, false));
            return false;
        }

        // The file keeps a gateway that cannot get the time from trying for ever.
        if (File.Exists(TriedPath))
        {
            File.Delete(TriedPath);
            return false;
        }

        if (WallClock.IsSet(board))
        {
            return false;
        }

        File.WriteAllBytes(TriedPath, new byte[1]);
        board.Say("fetching the time, and then rebooting.");
        board.Add(new SntpClient(board, true));
        return true;
    }

    public override void Close()
    {
        _stopMs = Timetable.Never;
        Sntp.Stop();
    }

    /// <summary>The client keeps a pointer to the server's name, which the collector may move, so it runs only briefly.</summary>
    protected override void Poll(long nowMs)
    {
        NextMs = nowMs + PollMs;
        if (_rebootMs != Timetable.Never && (nowMs >= _rebootMs || WallClock.IsSet(Board)))
        {
            Power.RebootDevice();
        }
        else if (nowMs >= _stopMs)
        {
            Close();
            _startMs = nowMs + (WallClock.IsSet(Board) ? EveryMs : WindowMs);
        }
        else if (_stopMs == Timetable.Never && nowMs >= _startMs && _wifi.HasAddress)
        {
            _stopMs = nowMs + WindowMs;
            Sntp.Server1 = Sntp.Server2 = _server;
            Sntp.Start();
        }
    }
}
