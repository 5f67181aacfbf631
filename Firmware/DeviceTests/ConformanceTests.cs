using nanoFramework.TestFramework;

namespace NanoMote.Firmware.DeviceTests;

/// <summary>The board must compute, bit for bit, what the desktop does.</summary>
[TestClass]
internal static class ConformanceTests
{
    [TestMethod]
    public static void PartsAndTracksGiveTheDesktopsDigests() => Run(false);

    [TestMethod]
    public static void NetworksGiveTheDesktopsDigests() => Run(true);

    private static void Run(bool networks)
    {
        string[] lines = Pins.Lines();
        int skipped = 0;
        for (int number = 0; number < lines.Length; number++)
        {
            if (ConformanceCheck.IsNetwork(lines[number]) != networks)
            {
                continue;
            }

            if (ConformanceCheck.Run(number, lines[number]) is { } line)
            {
                OutputHelper.WriteLine(line);
                Assert.IsTrue(line == lines[number], "The board gave " + line + " and the desktop " + lines[number]);
            }
            else
            {
                skipped++;
            }
        }

        if (skipped != 0)
        {
            Assert.SkipTest(skipped.ToString() + " cases do not fit this heap. They need a board with PSRAM.");
        }
    }
}
