using nanoFramework.TestFramework;
using NanoMote.Motes;

namespace NanoMote.Firmware.DeviceTests;

/// <summary>Drives the board's wired sensor, as its stored configuration describes it, and prints what it reads.</summary>
[TestClass]
internal static class SensorTests
{
    private const int Tries = 10;
    private const int PauseMs = 100;

    [TestMethod]
    public static void TheConfiguredSensorGivesReadings()
    {
        using ClrRuntime runtime = new();
        Run(runtime);
    }

    internal static void Run(IRuntime runtime)
    {
        Board board = new(runtime);
        StoredConfig stored = new(board.Files);
        MoteFile file = new(stored.Reader);
        board.Hardware = file.Hardware;
        board.Config = file.Mote;
        if (stored.Reader.Fault != ConfigFault.None || WiredSensors.Create(board) is not { } sensor)
        {
            Assert.SkipTest("This board has no configuration with a wired sensor. Run nanomote flash first.");
            return;
        }

        int readings = 0;
        sensor.Serve(board.Clock.NowMs());
        for (int i = 0; i < Tries; i++)
        {
            readings += TryRead(board, sensor) ? 1 : 0;
        }

        sensor.Close();
        Assert.IsTrue(sensor.Failures == 0, "The driver failed " + sensor.Failures.ToString() + " times; the output says why.");
        Assert.IsTrue(readings != 0, "The sensor answered, but found nothing. Put something in front of it.");
    }

    private static bool TryRead(Board board, Sensor sensor)
    {
        bool hasRead = false;
        long endMs = board.Clock.NowMs() + board.Config!.Sensor!.LeadMs + board.Hardware.SampleMs + PauseMs;
        sensor.Measure();
        for (long nowMs = board.Clock.NowMs(); nowMs < endMs; nowMs = board.Clock.NowMs())
        {
            sensor.Serve(nowMs);
            if (sensor.TryTake(out int reading) && !hasRead)
            {
                hasRead = true;
                OutputHelper.WriteLine("read " + InUnits(board.Hardware, reading) + " thousandths of the model's unit");
            }

            board.Runtime.Wait(sensor.NextMs < endMs ? sensor.NextMs : endMs, false);
        }

        sensor.Rest();
        return hasRead;
    }

    /// <summary>Undoes <see cref="HardwareConfig.Counts"/>.</summary>
    private static string InUnits(HardwareConfig hardware, int counts) =>
        ((long)((double)counts * (1L << hardware.CountsShift) / hardware.CountsFactor)).ToString();
}
