using System;

namespace NanoMote.Library;

/// <summary>Refuses, at start-up, what the fixed point could not hold.</summary>
internal static class Checked
{
    public const int MaxMm = 50_000_000;

    public static int Within(int value, int min, int max, string name) =>
        value >= min && value <= max ? value : throw new ArgumentOutOfRangeException(name);
}
