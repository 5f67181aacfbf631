using NanoMote.Numerics;

namespace NanoMote.HostTests.Numerics;

public class MatrixTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_factor_of_a_positive_definite_matrix_multiplies_back_to_it(int size)
    {
        Random random = new(size);
        IEnumerable<int> trials = Enumerable.Range(0, 5000);

        Sweep.Within(trials.SelectMany(_ => Errors(Covariance(random, size), size)), error => error);
    }

    [Fact]
    public void No_row_of_the_factor_of_any_matrix_outgrows_the_diagonal()
    {
        Random random = new(1);
        int[] factor = new int[16];
        for (int trial = 0; trial < 20_000; trial++)
        {
            long[] matrix = [.. factor.Select(_ => Sweep.Draw(random, 1L << 60) * (random.Next(4) == 0 ? -1 : 1))];
            Matrix.Cholesky(matrix, factor, 4);
            for (int row = 0; row < 4; row++)
            {
                Assert.InRange(Matrix.Gram(factor, 4, row, row), 0, Math.Max(matrix[5 * row], 0));
            }
        }
    }

    [Fact]
    public void A_singular_matrix_gets_no_spread_across_its_line()
    {
        int[] factor = [1, 1, 1, 1];
        Matrix.Cholesky([900, -1, 1200, 1600], factor, 2);

        Assert.Equal([30, 0, 40, 0], factor);
    }

    [Fact]
    public void The_product_of_the_largest_factors_is_exact()
    {
        int[] factor = [.. Enumerable.Range(0, 16).Select(at => at < 4 ? -1 << 30 : 1 << 30)];

        Assert.Equal((1L << 62, -1L << 62), (Matrix.Gram(factor, 4, 0, 0), Matrix.Gram(factor, 4, 0, 1)));
    }

    /// <summary>F F' for a random F, whose rows differ in scale, with its eigenvalues lifted to the stated least.</summary>
    private static long[] Covariance(Random random, int size)
    {
        long[] scales = [.. Enumerable.Range(0, size).Select(_ => Sweep.Draw(random, 1 << 29) + 1)];
        int[] root = [.. scales.SelectMany(scale => scales.Select(_ => (int)random.NextInt64(-scale, scale)))];
        long[] product = [.. root.Select((_, at) => Matrix.Gram(root, size, at / size, at % size))];
        long lift = size * (long)((2 * Math.Sqrt(product.Max())) + (4 * size) + 2);
        return [.. product.Select((entry, at) => at % (size + 1) == 0 ? entry + lift : entry)];
    }

    private static IEnumerable<(double Actual, double Exact, double Allowed)> Errors(long[] matrix, int size)
    {
        int[] factor = new int[matrix.Length];
        Matrix.Cholesky(matrix, factor, size);
        return matrix.Select((entry, at) =>
            ((double)(Matrix.Gram(factor, size, at / size, at % size) - entry), 0.0, (2 * Math.Sqrt(matrix.Max())) + 1));
    }
}
