namespace NanoMote.Numerics;

/// <summary>Small square matrices, stored row by row in flat arrays.</summary>
internal static class Matrix
{
    /// <summary>
    /// Writes the lower triangular L with L L' = A, reading only A's lower triangle. A's diagonal is below 2^60.
    /// With a the largest diagonal entry and e = 2 sqrt(a) + 1, an entry of L L' is within e of A's if no eigenvalue of A is
    /// below size times e. Whatever A is, no row of L grows longer than A's diagonal allows.
    /// </summary>
    public static void Cholesky(long[] matrix, int[] factor, int size)
    {
        for (int row = 0; row < size; row++)
        {
            int start = row * size;
            long left = matrix[start + row];
            for (int column = 0; column < row; column++)
            {
                int other = column * size;
                long sum = matrix[start + column];
                for (int k = 0; k < column; k++)
                {
                    sum -= (long)factor[start + k] * factor[other + k];
                }

                int pivot = factor[other + column];
                long entry = pivot == 0 ? 0 : sum / pivot;
                if (entry > int.MaxValue || entry < -int.MaxValue || entry * entry > left)
                {
                    entry = entry < 0 ? -Fixed.Sqrt(left) : Fixed.Sqrt(left);
                }

                factor[start + column] = (int)entry;
                factor[other + row] = 0;
                left -= entry * entry;
            }

            factor[start + row] = Fixed.Sqrt(left);
        }
    }

    /// <summary>One entry of F F', exactly, for entries of F up to 2^30 in size and at most four columns.</summary>
    public static long Gram(int[] factor, int size, int row, int column)
    {
        long sum = 0;
        for (int k = 0; k < size; k++)
        {
            sum += (long)factor[(row * size) + k] * factor[(column * size) + k];
        }

        return sum;
    }
}
