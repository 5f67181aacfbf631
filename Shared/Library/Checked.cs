using System;

namespace NanoMote.Library;

/// <summary>Refuses, at start-up, what the fixed point could not hold.</summary>
internal static class Checked
{
    public const int MostMm = 50_000_000;

    public static int Within(int value, int least, int most, string name) =>
        value >= least && value <= most ? value : throw new ArgumentOutOfRangeException(name);
}
