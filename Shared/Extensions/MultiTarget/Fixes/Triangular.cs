using NanoMote.Numerics;

namespace NanoMote.MultiTarget;

/// <summary>Solves L L' x = b in place, for a factor L from <see cref="Matrix.Cholesky"/> with a positive diagonal.</summary>
internal static class Triangular
{
    // No product with an entry of the factor can overflow, however near to singular it is.
    private const long MaxEntry = 1 << 28;

    /// <summary>Replaces b by y, where L y = b, and gives y'y. With b in the scale of L L', y is in that of L.</summary>
    public static long Forward(int[] factor, long[] vector, int size)
    {
        long square = 0;
        for (int row = 0; row < size; row++)
        {
            int start = row * size;
            long sum = vector[row];
            for (int k = 0; k < row; k++)
            {
                sum -= factor[start + k] * vector[k];
            }

            sum = Fixed.Clamp(sum / factor[start + row], -MaxEntry, MaxEntry);
            vector[row] = sum;
            square += sum * sum;
        }

        return square;
    }

    /// <summary>Replaces y by x in Q16, where L' x = y.</summary>
    public static void Backward(int[] factor, long[] vector, int size)
    {
        for (int row = size - 1; row >= 0; row--)
        {
            long sum = vector[row] << 16;
            for (int k = row + 1; k < size; k++)
            {
                sum -= factor[(k * size) + row] * vector[k];
            }

            vector[row] = Fixed.Clamp(sum / factor[row * (size + 1)], -MaxEntry, MaxEntry);
        }
    }
}
