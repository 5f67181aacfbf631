using System;
using NanoMote.Conformance;
using GC = nanoFramework.Runtime.Native.GC;

namespace NanoMote.Firmware;

/// <summary>Runs the conformance cases that this board has the heap for. <see cref="Pins"/> has what they must give.</summary>
internal static class ConformanceCheck
{
    private const string Network = "network/";

    // A network case holds 24 motes at once.
    private const int NetworkHeapBytes = 1 << 20;

    public delegate void ResultWriter(string result);

    /// <summary>Runs every case, and says how each went. docs/checking.md has the lines.</summary>
    public static void Round(ResultWriter say)
    {
        say("begin");
        int cases = Pins.Lines().Length;
        for (int number = 0; number < cases; number++)
        {
            string outcome = Outcome(number);
            say("digest " + number.ToString() + " " + cases.ToString() + " " + outcome);
        }

        say("end");
    }

    public static bool IsNetwork(string golden) => golden.Substring(0, Network.Length) == Network;

    /// <summary>The case's line, or null if it does not fit the heap.</summary>
    public static string? Run(int number, string golden)
    {
        if (GC.Run(true) < NetworkHeapBytes && IsNetwork(golden))
        {
            return null;
        }

        try
        {
            return LineOf(number);
        }
        catch (OutOfMemoryException)
        {
            return null;
        }
    }

    private static string Outcome(int number)
    {
        string golden = Pins.Lines()[number];
        try
        {
            string? line = Run(number, golden);
            return line == null ? "skipped " + golden : line == golden ? "same " + line : "differs " + line;
        }
        catch (Exception error)
        {
            return "differs " + golden + " threw " + error.Message;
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
