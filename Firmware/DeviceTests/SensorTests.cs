using nanoFramework.TestFramework;

namespace NanoMote.Firmware.DeviceTests;

/// <summary>Prints what the board's wired sensor reads, in thousandths of its model's unit.</summary>
[TestClass]
internal static class SensorTests
{
    [TestMethod]
    public static void TheConfiguredSensorGivesReadings()
    {
        using ClrRuntime runtime = new();
        Run(runtime);
    }

    internal static void Run(IRuntime runtime)
    {
        if (SensorCheck.Create(CheckProgram.ConfiguredBoard(runtime)) is not { } check)
        {
            Assert.SkipTest("This board has no configuration with a wired sensor. Run nanomote flash first.");
            return;
        }

        check.Run("read ");
        Assert.IsTrue(check.Failures == 0, "The driver failed " + check.Failures.ToString() + " times; the output says why.");
        Assert.IsTrue(check.Readings != 0, "The sensor answered, but found nothing. Put something in front of it.");
    }
}
