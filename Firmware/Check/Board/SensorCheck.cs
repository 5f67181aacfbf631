using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>Drives the board's wired sensor, as its stored configuration describes it.</summary>
internal sealed class SensorCheck
{
    public const int Tries = 10;

    public int Readings;
    public int Failures;

    private const int PauseMs = 400;

    private readonly Board _board;
    private readonly Sensor _sensor;

    private SensorCheck(Board board, Sensor sensor)
    {
        _board = board;
        _sensor = sensor;
    }

    /// <summary>Null if the board has no configuration with a wired sensor.</summary>
    public static SensorCheck? Create(Board board) =>
        board.Config?.Sensor != null && WiredSensors.Create(board) is { } sensor ? new(board, sensor) : null;

    /// <summary>Prints each reading as it comes, after a prefix, in thousandths of the model's unit.</summary>
    public void Run(string prefix)
    {
        _sensor.Serve(_board.Clock.NowMs());
        for (int i = 0; i < Tries; i++)
        {
            Readings += TryRead(prefix) ? 1 : 0;
        }

        _sensor.Close();
        Failures = _sensor.Failures;
    }

    private bool TryRead(string prefix)
    {
        Board board = _board;
        bool hasRead = false;
        long endMs = board.Clock.NowMs() + board.Config!.Sensor!.LeadMs + board.Hardware.SampleMs + PauseMs;
        _sensor.Measure();
        for (long nowMs = board.Clock.NowMs(); nowMs < endMs; nowMs = board.Clock.NowMs())
        {
            _sensor.Serve(nowMs);
            if (_sensor.TryTake(out int reading) && !hasRead)
            {
                hasRead = true;
                board.Runtime.Print(prefix + InUnits(board.Hardware, reading));
            }

            board.Runtime.Wait(_sensor.NextMs < endMs ? _sensor.NextMs : endMs, false);
        }

        _sensor.Rest();
        return hasRead;
    }

    /// <summary>Undoes <see cref="HardwareConfig.Counts"/>.</summary>
    private static string InUnits(HardwareConfig hardware, int counts) =>
        ((long)((double)counts * (1L << hardware.CountsShift) / hardware.CountsFactor)).ToString();
}
