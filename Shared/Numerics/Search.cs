namespace NanoMote.Numerics;

internal static class Search
{
    /// <summary>The index of a value among an array's first <paramref name="count"/>, by linear search; or -1.</summary>
    public static int IndexOf(int[] values, int count, int value)
    {
        int index = count - 1;
        while (index >= 0 && values[index] != value)
        {
            index--;
        }

        return index;
    }
}
