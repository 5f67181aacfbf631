using System;
using System.Threading;

namespace NanoMote.Firmware;

/// <summary>It has no drivers, to leave the heap to the cases. It paces its lines as the Check program does.</summary>
internal static class CheckDigestsImage
{
    public static void Main()
    {
        using Timer heartbeat = new(_ => Print("alive"), null, 5000, 5000);
        while (true)
        {
            Thread.Sleep(3000);
            ConformanceCheck.Round(Print);
        }
    }

    private static void Print(string result) => Console.WriteLine("check: " + result);
}
