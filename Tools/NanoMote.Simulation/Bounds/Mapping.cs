using MathNet.Numerics.LinearAlgebra;

namespace NanoMote.Simulation;

/// <summary>
/// A function of the state, plus Gaussian noise: a step's motion, or its readings. Readings are given as their expected values
/// less the measured ones, so what was observed is always zero, and an angle's difference can be wrapped.
/// </summary>
internal record Mapping(Func<double[], double[]> Function, Matrix<double> Noise)
{
    /// <summary>The noise alone.</summary>
    public Belief Scatter => new(CreateVector.Dense<double>(Noise.RowCount), Noise);

    /// <summary>The Jacobian at a state, by central differences.</summary>
    public virtual Matrix<double> Slopes(Vector<double> state) => CreateMatrix.DenseOfColumnVectors(
        Enumerable.Range(0, state.Count).Select(column =>
        {
            Vector<double> nudge = CreateVector.Dense<double>(state.Count);
            nudge[column] = 1e-5 + (1e-10 * Math.Abs(state[column]));
            return (At(state + nudge) - At(state - nudge)) / (2 * nudge[column]);
        }));

    public Vector<double> At(Vector<double> state) => CreateVector.Dense(Function(state.ToArray()));
}

/// <summary>A matrix times the state, plus Gaussian noise.</summary>
internal sealed record LinearMapping(Matrix<double> Matrix, Matrix<double> Noise)
    : Mapping(state => (Matrix * CreateVector.Dense(state)).AsArray(), Noise)
{
    public override Matrix<double> Slopes(Vector<double> state) => Matrix;
}
