using System.Diagnostics;

namespace NanoMote.HostTests.Monitor;

/// <summary>Waits for what other threads and processes are to bring about. The limit only keeps a failure from hanging.</summary>
internal static class Polling
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(3);

    public static async Task Until(string what, Func<bool> holds)
    {
        for (Stopwatch waited = Stopwatch.StartNew(); !holds(); await Task.Delay(20))
        {
            Assert.True(waited.Elapsed < Limit, $"Gave up waiting for {what}.");
        }
    }
}
