using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using NanoMote.Deployments;
using NanoMote.MultiTarget;
using NanoMote.Planning;
using Matrix = MathNet.Numerics.LinearAlgebra.Double.Matrix;
using Vector = MathNet.Numerics.LinearAlgebra.Double.Vector;

namespace NanoMote.Experiments;

/// <summary>A <see cref="Source"/> in metres and nats.</summary>
internal sealed record DoubleSource(Vector<double> Mean, Matrix<double> Factor, bool IsFree, double StartPower = 0)
{
    public double StartShift => Factor[2, 2] == 0 ? 0 : Math.Clamp(StartPower / Factor[2, 2], -4, 4);
}

/// <summary>A <see cref="Hypothesis"/> with all that an evaluation finds.</summary>
internal sealed record DoubleFit(
    DoubleSource[] Sources, double[] Shift, double Cost, double[] Excess, int Outliers, double[,] Information, double[] Pull)
{
    public double Nis =>
        Cost + (Sources.Length == 0 ? 0 : Matrix.Build.DenseOfArray(Information).Cholesky().DeterminantLn / 2);

    public Vector<double> State(int target) => StateOf(Sources[target], Shift, target);

    public static Vector<double> StateOf(DoubleSource source, double[] shift, int target) =>
        source.Mean + (source.Factor * Vector.Build.Dense([.. shift.AsSpan(3 * target, 3), 0, 0]));
}

/// <summary>
/// <see cref="ClosedFix"/>, <see cref="JointFit"/> and <see cref="TargetFinder"/> in floating point, on one unrounded reading
/// from every sensor, to show what fixed point costs.
/// </summary>
internal sealed class DoubleFixes(LimBench bench, double[] readingsDbm)
{
    private const double One = 1 << 16;

    private readonly IReadOnlyList<Node> _nodes = bench.Nodes;
    private readonly double _exponent = bench.Model.Exponent;
    private readonly double _noise = bench.Model.SigmaDb * bench.Model.Inflation * SeveralPlan.NatsPerDb;
    private readonly double[] _levels = [.. readingsDbm.Select((dbm, n) => bench.LevelOf(dbm - bench.Nodes[n].Sensor!.Gain))];
    private readonly double _floor = bench.Deployment.Several.FloorDbm is { } dbm ? Math.Exp(bench.LevelOf(dbm)) : 1e-80;

    public DoubleSource Free(double x, double y, double power)
    {
        double spread = Source.FreeSpread * bench.Scale.UnitM;
        double speed = SeveralPlan.Motion(bench.Deployment).SpeedMps * bench.Deployment.StepS;
        double powerSpread = bench.Deployment.Several.PowerSigmaDb * SeveralPlan.NatsPerDb;
        Matrix<double> factor = Matrix.Build.DenseOfDiagonalArray([spread, spread, powerSpread, speed, speed]);
        return new(Vector.Build.Dense([x, y, 0, 0, 0]), factor, true, power);
    }

    public DoubleFit Evaluate(DoubleSource[] sources, double[]? shift = null)
    {
        int size = 3 * sources.Length;
        shift ??= [.. sources.SelectMany(source => new[] { 0, 0, source.StartShift })];
        Vector<double>[] states = [.. sources.Select((source, k) => DoubleFit.StateOf(source, shift, k))];
        double[] pull = [.. shift.Select((value, i) => i % 3 != 2 && sources[i / 3].IsFree ? 0 : -value)];
        double cost = pull.Sum(value => value * value) / 2;
        double[,] information = new double[size, size];
        double[] excess = new double[_nodes.Count], slopes = new double[size];
        int outliers = 0;
        for (int n = 0; n < _nodes.Count; n++)
        {
            double total = _floor;
            for (int k = 0; k < sources.Length; k++)
            {
                (double dx, double dy, double square) = Offset(n, states[k][0], states[k][1]);
                double watts = Math.Exp(states[k][2] - (_exponent * Math.Log(square) / 2));
                total += watts;
                for (int i = 0; i < 3; i++)
                {
                    Matrix<double> factor = sources[k].Factor;
                    slopes[(3 * k) + i] =
                        watts * (factor[2, i] - (_exponent * ((dx * factor[0, i]) + (dy * factor[1, i])) / square));
                }
            }

            excess[n] = _levels[n] - Math.Log(total);
            double residual = excess[n] / _noise;
            double capped = Math.Clamp(residual, -JointFit.KneeQ16 / One, JointFit.KneeQ16 / One);
            outliers += capped == residual ? 0 : 1;
            cost += capped * (residual - (capped / 2));
            for (int i = 0; i < size; i++)
            {
                pull[i] += capped * slopes[i] / total / _noise;
                for (int j = 0; j < size; j++)
                {
                    information[i, j] +=
                        (capped == residual ? 1 : capped / residual) * slopes[i] * slopes[j] / Math.Pow(total * _noise, 2);
                }

                information[i, i] += n == 0 ? 1 : 0;
            }
        }

        return new(sources, shift, cost, excess, outliers, information, pull);
    }

    public DoubleFit Run(DoubleFit fit, int maxSteps)
    {
        for (int steps = 0; fit.Sources.Length != 0; steps++)
        {
            Vector<double> step = Matrix.Build.DenseOfArray(fit.Information).Cholesky().Solve(Vector.Build.Dense(fit.Pull));
            double promise = step * Vector.Build.Dense(fit.Pull) / 2;
            step /= step.Select((value, i) =>
                Math.Abs(value) / (fit.Sources[i / 3].IsFree ? JointFit.LongestFreeStep : JointFit.LongestStep))
                .Append(1).Max();
            if (promise < JointFit.SettledQ16 / One)
            {
                return fit with { Shift = Moved(0), Cost = fit.Cost - promise };
            }

            DoubleFit? better = Enumerable.Range(0, steps == maxSteps ? 0 : JointFit.MaxHalvings + 1)
                .Select(halvings => Evaluate(fit.Sources, Moved(halvings))).FirstOrDefault(trial => trial.Cost < fit.Cost);
            if (better is null)
            {
                break;
            }

            fit = better;

            double[] Moved(int halvings) => [.. fit.Shift.Select((value, i) => value + (step[i] / (1 << halvings)))];
        }

        return fit;
    }

    /// <summary>The readings that a closed form uses, and their levels once the known targets are cancelled.</summary>
    public (int Sensor, double Level)[] Cancel(DoubleFit known)
    {
        (int Sensor, double Level)[] left =
        [
            .. Enumerable.Range(0, _nodes.Count).Where(n => known.Excess[n] > _noise)
                .Select(n => (n, Level: _levels[n] + Math.Log(1 - Math.Exp(-known.Excess[n]))))
                .OrderByDescending(row => row.Level),
        ];
        return
        [
            .. left.Take(1),
            .. left.Skip(1)
                .OrderByDescending(row => row.Level - (Loss(row.Sensor, _nodes[left[0].Sensor].X, _nodes[left[0].Sensor].Y) / 2))
                .Take(ClosedFix.MaxUsed - 1),
        ];
    }

    public (double X, double Y)? LeastSquares((int Sensor, double Level)[] used) =>
        Enumerable.Range(3, Math.Max(used.Length - 2, 0)).Select(count => Solve(used[..count], false))
            .FirstOrDefault(fix => fix != null);

    public (double X, double Y)? Ratios((int Sensor, double Level)[] used) => used.Length >= 4 ? Solve(used, true) : null;

    public (double X, double Y) Centre((int Sensor, double Level)[] used)
    {
        double total = used.Sum(row => 1 / Square(row.Level));
        return (used.Sum(row => _nodes[row.Sensor].X / Square(row.Level)) / total,
            used.Sum(row => _nodes[row.Sensor].Y / Square(row.Level)) / total);
    }

    /// <summary>A hypothesis with one more target, at a position, with the power that suits the readings used.</summary>
    public DoubleFit With(DoubleFit known, (int Sensor, double Level)[] used, double x, double y)
    {
        DoubleSource source = Free(x, y, used.Average(row => row.Level + Loss(row.Sensor, x, y)));
        return Evaluate([.. known.Sources, source], [.. known.Shift, 0, 0, source.StartShift]);
    }

    public DoubleFit? TryAdd(DoubleFit known)
    {
        if (Cancel(known) is not { Length: >= 2 } used)
        {
            return null;
        }

        DoubleFit centre = With(known, used, Centre(used).X, Centre(used).Y);
        Area area = bench.Deployment.Area;
        return (Ratios(used) ?? LeastSquares(used)) is var (x, y)
            && With(known, used, Math.Clamp(x, area.MinX, area.MaxX), Math.Clamp(y, area.MinY, area.MaxY)) is var own
                && own.Cost < centre.Cost
            ? own
            : centre;
    }

    private double Square(double level) => Math.Exp(-2 * level / _exponent);

    private double Loss(int sensor, double x, double y) => _exponent * Math.Log(Offset(sensor, x, y).Square) / 2;

    private (double Dx, double Dy, double Square) Offset(int sensor, double x, double y)
    {
        (double dx, double dy, double height) = (x - _nodes[sensor].X, y - _nodes[sensor].Y, _nodes[sensor].Sensor!.HeightM);
        return (dx, dy, Math.Max((dx * dx) + (dy * dy) + (height * height), AnalogSpec.NearFieldM * AnalogSpec.NearFieldM));
    }

    private (double X, double Y)? Solve((int Sensor, double Level)[] used, bool isRatio)
    {
        Node first = _nodes[used[0].Sensor];
        (double heightSquare, double ownSquare) = (Math.Pow(first.Sensor!.HeightM, 2), Square(used[0].Level));
        Matrix<double> rows = Matrix.Build.DenseOfRowVectors(used.Skip(1).Select(row =>
        {
            (double dx, double dy, double square) = Offset(row.Sensor, first.X, first.Y);
            return Vector.Build.Dense([-2 * dx, -2 * dy, Square(row.Level) - ownSquare, square - heightSquare])
                / (isRatio ? Square(row.Level) : 1);
        }));
        (Matrix<double> design, Vector<double> rise, Vector<double> side) =
            (rows.SubMatrix(0, rows.RowCount, 0, 2), rows.Column(2), rows.Column(3));
        if (design.QR().R.Diagonal().AbsoluteMinimum() * 32 <= design.FrobeniusNorm())
        {
            return null;
        }

        (Vector<double> a, Vector<double> b) = (design.QR().Solve(side), design.QR().Solve(rise));
        double middle = (a * b) + (ownSquare / 2);
        double root = Math.Sqrt(Math.Max((middle * middle) - ((b * b) * ((a * a) + heightSquare)), 0));
        double[] factors = isRatio ? [Math.Max(middle - root, 0) / (b * b), (middle + root) / (b * b)] : [1];
        return factors
            .Select(k => (X: first.X + a[0] - (k * b[0]), Y: first.Y + a[1] - (k * b[1])))
            .MinBy(fix => used.Select(row => row.Level + Loss(row.Sensor, fix.X, fix.Y)).Variance());
    }
}
