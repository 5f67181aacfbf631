using System.Diagnostics;
using MathNet.Numerics.LinearAlgebra;
using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>
/// A simulated world with a constant-velocity target, as mappings of x, y and their rates in metres and seconds.
/// </summary>
internal sealed class FieldModel(Deployment deployment, ConstantVelocitySpec motion)
{
    public LinearMapping Motion { get; } = MotionOf(motion, deployment.StepS);

    /// <summary>The moments of the simulated target's start, as far as the motes are told of it.</summary>
    public Belief Start
    {
        get
        {
            Area area = deployment.Area;
            StartSpec? start = deployment.Target.Start is { Known: true } known ? known : null;
            (double x, double y) = start is null ? area.At(0.5, 0.5) : (start.X, start.Y);
            (double varX, double varY) = start is null
                ? (area.Width * area.Width / 12, area.Height * area.Height / 12)
                : (start.SigmaM * start.SigmaM, start.SigmaM * start.SigmaM);

            // The speed is fixed. For a Gaussian heading h, the mean of e^(ikh) shrinks by e^(-k^2 sigma^2 / 2).
            (double sin, double cos) = Math.SinCos(start?.HeadingRad ?? 0);
            double once = start?.HeadingRad is null ? 0 : Math.Exp(-start.HeadingSigmaRad * start.HeadingSigmaRad / 2);
            double square = motion.SpeedMps * motion.SpeedMps;
            double along = square * (((1 + Math.Pow(once, 4)) / 2) - (once * once));
            double across = square * (1 - Math.Pow(once, 4)) / 2;
            Matrix<double> turn = CreateMatrix.DenseOfArray(
                new[,] { { 1, 0, 0, 0 }, { 0, 1, 0, 0 }, { 0, 0, cos, -sin }, { 0, 0, sin, cos } });
            return new(
                turn * CreateVector.Dense([x, y, once * motion.SpeedMps, 0]),
                turn * CreateMatrix.DenseOfDiagonalArray([varX, varY, along, across]) * turn.Transpose());
        }
    }

    /// <summary>Null if the target moves in another way.</summary>
    public static FieldModel? Of(Deployment deployment) =>
        deployment.TrueMotion is ConstantVelocitySpec motion ? new(deployment, motion) : null;

    /// <summary>A step's readings as a mapping. Their noises are those of a target at the predicted state.</summary>
    public Mapping Residuals((Node Node, double Value)[] readings, double[] predicted) => new(
        state => [.. readings.Select(reading => Difference(reading.Node, Law(reading.Node, state).Mean, reading.Value))],
        CreateMatrix.DenseOfDiagonalArray([.. readings.Select(reading => Math.Pow(Law(reading.Node, predicted).Sigma, 2))]));

    /// <summary>The Fisher information that a sensor's reading holds about a state.</summary>
    public Matrix<double> Information(Node node, double[] state)
    {
        (double mean, double sigma) = Law(node, state);
        Mapping law = new(near => [Difference(node, Law(node, near).Mean, mean), Law(node, near).Sigma], Motion.Noise);
        Matrix<double> slopes = law.Slopes(CreateVector.Dense(state)) / (sigma == 0 ? 1 : sigma);

        // A Gaussian noise whose size depends on the state tells of it too. A bit's variance is fixed by its mean.
        slopes.SetRow(1, slopes.Row(1) * (node.Sensor!.Model is BinarySpec ? 0 : Math.Sqrt(2)));
        bool isSilent = sigma == 0
            || (deployment.TrueModel(node.Sensor.ModelName) is RangeSpec range && Distance(node, state) > range.MaxRangeM);
        return isSilent ? CreateMatrix.Dense<double>(4, 4) : slopes.TransposeThisAndMultiply(slopes);
    }

    private static LinearMapping MotionOf(ConstantVelocitySpec motion, double stepS)
    {
        // u' = keep u + noise;  x' = x + T (u + u') / 2
        double keep = Math.Exp(-stepS / motion.MemoryS);
        Matrix<double> axes = CreateMatrix.DenseIdentity<double>(2);
        Matrix<double> move = CreateMatrix.DenseOfArray(new[,] { { 1, stepS * (1 + keep) / 2 }, { 0, keep } });
        Vector<double> noise = CreateVector.Dense([stepS / 2, 1]) * motion.SpeedMps * Math.Sqrt((1 - (keep * keep)) / 2);
        return new(move.KroneckerProduct(axes), noise.OuterProduct(noise).KroneckerProduct(axes));
    }

    private static double Distance(Node node, double[] state) => node.RangeTo(state[0], state[1]);

    private static double Difference(Node node, double left, double right) =>
        node.Sensor!.Model is BearingSpec ? Math.IEEERemainder(left - right, Math.Tau) : left - right;

    private static (double Mean, double Sigma) Bit(BinarySpec model, double distanceM)
    {
        double chance = model.ChanceAt(distanceM);
        return (chance, Math.Sqrt(chance * (1 - chance)));
    }

    /// <summary>The mean and standard deviation of a sensor's reading.</summary>
    private (double Mean, double Sigma) Law(Node node, double[] state) => deployment.TrueModel(node.Sensor!.ModelName) switch
    {
        AnalogSpec analog => (analog.Expected(Distance(node, state), node.Sensor.Gain), analog.Sigma(Distance(node, state))),
        StateSpec spec =>
            (spec.Expected(state[0] - node.X, state[1] - node.Y, state[2], state[3]) + node.Sensor.Gain, spec.Sigma()),
        BinarySpec binary => Bit(binary, Distance(node, state) - node.Sensor.Gain),
        _ => throw new UnreachableException(),
    };
}
