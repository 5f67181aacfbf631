using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>Cholesky factors of matrices of every scale, positive definite and not.</summary>
internal sealed class MatrixCase() : Case("numerics/matrix")
{
    private const int Size = 4;

    private readonly SeededRandom _random = new(2);
    private readonly long[] _matrix = new long[Size * Size];
    private readonly int[] _factor = new int[Size * Size];
    private int _wrongEntries;

    public override void Run()
    {
        for (int bits = 4; bits <= 28; bits++)
        {
            for (int at = 0; at < Size * Size; at++)
            {
                _factor[at] = at % (Size + 1) == 0 ? 1 << bits : _random.Next() >> (34 - bits);
            }

            for (int at = 0; at < Size * Size; at++)
            {
                _matrix[at] = Matrix.Gram(_factor, Size, at / Size, at % Size);
            }

            Matrix.Cholesky(_matrix, _factor, Size);
            Add(_factor);
            for (int at = 0; at < Size * Size; at++)
            {
                _wrongEntries += Fixed.Abs(Matrix.Gram(_factor, Size, at / Size, at % Size) - _matrix[at]) <= 4L << bits ? 0 : 1;
            }

            _matrix[2 * Size] = -4 * _matrix[0];
            _matrix[Size + 1] = 0;
            Matrix.Cholesky(_matrix, _factor, Size);
            Add(_factor);
        }
    }

    protected override void Check() => Expect(_wrongEntries == 0, "a factor to give its matrix back");
}
