using nanoFramework.TestFramework;

namespace NanoMote.Firmware.DeviceTests;

/// <summary>Times a filter run whose instructions the desktop has counted, to give the figure that <c>cost</c> needs.</summary>
[TestClass]
internal static class TimingTests
{
    [TestMethod]
    public static void MeasureMicrosecondsAnInstruction()
    {
        long ns = SpeedCheck.NanosecondsPerInstruction();

        Assert.IsTrue(ns > 0, "The timed run is not the one that was counted, or the timer did not move.");
        string us = Board.Thousandths(ns);
        OutputHelper.WriteLine(
            us + " microseconds an instruction. Use: nanomote cost FIELD --set microseconds_per_instruction=" + us);
    }
}
