using System.Diagnostics;
using MathNet.Numerics.Distributions;
using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>A target on a known path, seen through the deployment's sensor models. Readings may be logged.</summary>
internal sealed class SyntheticWorld(Deployment deployment, Truth path, Random random, List<Reading>? log = null) : IWorld
{
    /// <summary>The signal strength of an outlier.</summary>
    public const double AbsurdDbm = 40;

    private readonly Dictionary<string, double> _earlyS = (deployment.Faults.ClockOffsets ?? [])
        .GroupBy(offset => MoteId.Key(offset.Mote)).ToDictionary(board => board.Key, board => board.Last().EarlyS);

    /// <summary>By model, the constant that this run's target adds to its sensors' gains.</summary>
    public IReadOnlyDictionary<string, double> Gains { get; } = deployment.Models.Keys.ToDictionary(
        name => name, name => deployment.TrueModel(name).GainSigma is { } sigma ? Normal.Sample(random, 0, sigma) : 0);

    /// <summary>A board's clock offset: how much earlier than their time stamps it takes its readings.</summary>
    public double EarlyS(Node node) => _earlyS.Count == 0 ? 0 : _earlyS.GetValueOrDefault(MoteId.Key(node.Id));

    public double? Measure(Node node, double timeS)
    {
        double? value = Read(node, timeS - EarlyS(node));
        if (value is { } read)
        {
            log?.Add(new(timeS, node.Id, read));
        }

        return value;
    }

    private double? Read(Node node, double timeS)
    {
        NodeSensor sensor = node.Sensor!;
        sensor = sensor with { Model = deployment.TrueModel(sensor.ModelName), Gain = sensor.Gain + Gains[sensor.ModelName] };
        if (deployment.Simulation.DrawOutlier(random))
        {
            return Absurd(sensor);
        }

        (double x, double y) = path.At(timeS);
        bool present = deployment.Simulation.HasTargetAt(Math.Max(timeS, 0));
        double distanceM = present ? node.RangeTo(x, y) : double.PositiveInfinity;
        return sensor.Model switch
        {
            RangeSpec or RssSpec or StateSpec when !present => null,
            RangeSpec { MaxRangeM: { } maxM } when distanceM > maxM => null,
            RangeSpec range => Math.Max(0, Noisy(range, distanceM, sensor.Gain)),
            AnalogSpec analog => Noisy(analog, distanceM, sensor.Gain),
            BinarySpec binary => Detect(binary, distanceM - sensor.Gain),
            StateSpec state => Noisy(state, x - node.X, y - node.Y, timeS) + sensor.Gain,
            _ => throw new UnreachableException(),
        };
    }

    private double Noisy(AnalogSpec model, double distanceM, double gain) =>
        Noisy(model.Expected(distanceM, gain), model.Sigma(distanceM));

    private double Noisy(StateSpec model, double dx, double dy, double timeS)
    {
        (double vx, double vy) = path.VelocityAt(timeS, deployment.StepS);
        return Noisy(model.Expected(dx, dy, vx, vy), model.Sigma());
    }

    private double Noisy(double mean, double sigma) =>
        Normal.Sample(random, mean, sigma * (deployment.Simulation.ReadingMixture?.DrawFactor(random) ?? 1));

    private int Detect(BinarySpec model, double distanceM)
    {
        bool inside = distanceM < Noisy(model.RadiusM, model.EdgeM);
        return random.NextDouble() < (inside ? model.Detection : model.FalseAlarm) ? 1 : 0;
    }

    /// <summary>
    /// An outlier: a false echo from anywhere, a huge power, a clap beside the microphone, a coin's toss, or any value at all.
    /// </summary>
    private double Absurd(NodeSensor sensor) => sensor.Model switch
    {
        RangeSpec range => random.NextDouble() * (range.MaxRangeM ?? deployment.Area.Diagonal),
        RssSpec => AbsurdDbm,
        AmplitudeSpec amplitude => amplitude.Amplitude,
        BearingSpec => Math.Tau * random.NextDouble(),
        BinarySpec => random.Next(2),
        _ => random.NextDouble() * deployment.Area.Width,
    };
}
