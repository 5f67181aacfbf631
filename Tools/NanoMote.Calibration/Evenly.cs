namespace NanoMote.Calibration;

internal static class Evenly
{
    /// <summary>All the items, or else the middle one from each of <paramref name="max"/> equal parts.</summary>
    public static IEnumerable<T> Take<T>(IReadOnlyList<T> items, int max) => items.Count <= max
        ? items
        : Enumerable.Range(0, max).Select(part => items[(int)((part + 0.5) * items.Count / max)]);
}
