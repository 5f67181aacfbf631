using nanoFramework.TestFramework;
using NanoMote.Conformance;

namespace NanoMote.Firmware.DeviceTests;

/// <summary>Times a filter run whose instructions the desktop has counted, to give the figure that <c>cost</c> needs.</summary>
[TestClass]
internal static class TimingTests
{
    [TestMethod]
    public static void MeasureMicrosecondsAnInstruction()
    {
        BoardClock clock = new();
        Case timed = Suite.Create(Pins.TimedCase)!;
        long startUs = clock.NowUs();
        timed.Run();
        long ns = (clock.NowUs() - startUs) * 1000 / Pins.TimedInstructions;

        Assert.IsTrue(timed.Line() == Pins.Lines()[Pins.TimedCase], "The timed run is not the one that was counted.");
        Assert.IsTrue(ns > 0, "The timer did not move.");
        string us = Board.Thousandths(ns);
        OutputHelper.WriteLine(
            us + " microseconds an instruction. Use: nanomote cost FIELD --set microseconds_per_instruction=" + us);
    }
}
