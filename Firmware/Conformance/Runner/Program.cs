using System;

namespace NanoMote.Conformance;

internal static class Program
{
    private static void Main()
    {
        for (int number = 0; Suite.Create(number) is { } next; number++)
        {
            next.Run();
            Console.WriteLine(next.Line());
        }

        Console.WriteLine(Suite.EndMarker);
    }
}
