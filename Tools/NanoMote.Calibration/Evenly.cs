namespace NanoMote.Calibration;

internal static class Evenly
{
    /// <summary>All the items, or else the middle one from each of <paramref name="most"/> equal parts.</summary>
    public static IEnumerable<T> Take<T>(IReadOnlyList<T> items, int most) => items.Count <= most
        ? items
        : Enumerable.Range(0, most).Select(part => items[(int)((part + 0.5) * items.Count / most)]);
}
