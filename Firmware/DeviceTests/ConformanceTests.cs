using nanoFramework.Runtime.Native;
using nanoFramework.TestFramework;
using NanoMote.Conformance;

namespace NanoMote.Firmware.DeviceTests;

/// <summary>The board must compute, bit for bit, what the desktop does.</summary>
[TestClass]
internal static class ConformanceTests
{
    private const string Network = "network/";

    // A network case holds 24 motes at once.
    private const int NetworkHeapBytes = 1 << 20;

    [TestMethod]
    public static void PartsAndTracksGiveTheDesktopsDigests() => Run(false);

    [TestMethod]
    public static void NetworksGiveTheDesktopsDigests()
    {
        if (GC.Run(true) < NetworkHeapBytes)
        {
            Assert.SkipTest("The network cases need a board with PSRAM.");
        }

        Run(true);
    }

    private static void Run(bool networks)
    {
        string[] lines = Pins.Lines();
        for (int number = 0; number < lines.Length; number++)
        {
            if (lines[number].Substring(0, Network.Length) == Network == networks)
            {
                string line = LineOf(number);
                OutputHelper.WriteLine(line);
                Assert.IsTrue(line == lines[number], "The board gave " + line + " and the desktop " + lines[number]);
            }
        }
    }

    /// <summary>A method of its own, so that one case is garbage before the next is made.</summary>
    private static string LineOf(int number)
    {
        Case next = Suite.Create(number)!;
        next.Run();
        return next.Line();
    }
}
