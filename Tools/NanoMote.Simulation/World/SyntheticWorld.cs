using System.Diagnostics;
using MathNet.Numerics.Distributions;
using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>A target on a known path, seen through the deployment's sensor models. Readings may be logged.</summary>
internal sealed class SyntheticWorld(Deployment deployment, Truth path, Random random, List<Reading>? log = null) : IWorld
{
    public double? Measure(Site site, double timeS)
    {
        double? value = Read(site, timeS);
        if (value is { } read)
        {
            log?.Add(new(timeS, site.Id, read));
        }

        return value;
    }

    public IEnumerable<(long TimeMs, Site Site, double Value)> Unprompted() => [];

    private double? Read(Site site, double timeS)
    {
        SiteSensor sensor = site.Sensor!;
        if (deployment.Simulation.Outliers > 0 && random.NextDouble() < deployment.Simulation.Outliers)
        {
            return Absurd(sensor);
        }

        (double x, double y) = path.At(timeS);
        bool present = deployment.Simulation.HasTargetAt(timeS);
        double distanceM = present ? double.Hypot(site.DistanceTo(x, y), sensor.HeightM) : double.PositiveInfinity;
        return sensor.Model switch
        {
            RangeSpec or RssSpec when !present => null,
            RangeSpec { MaxRangeM: { } mostM } when distanceM > mostM => null,
            RangeSpec range => Math.Max(0, Noisy(range, distanceM, sensor.Gain)),
            AnalogSpec analog => Noisy(analog, distanceM, sensor.Gain),
            BinarySpec binary => Detect(binary, distanceM - sensor.Gain),
            _ => throw new UnreachableException(),
        };
    }

    private double Noisy(AnalogSpec model, double distanceM, double gain) =>
        Normal.Sample(random, model.Expected(distanceM, gain), model.Sigma(distanceM));

    private int Detect(BinarySpec model, double distanceM)
    {
        bool inside = distanceM < Normal.Sample(random, model.RadiusM, model.EdgeM);
        return random.NextDouble() < (inside ? model.Detection : model.FalseAlarm) ? 1 : 0;
    }

    /// <summary>A ghost echo from anywhere, a power of +40 dBm, a clap beside the microphone, or a coin's toss.</summary>
    private double Absurd(SiteSensor sensor) => sensor.Model switch
    {
        RangeSpec range => random.NextDouble() * (range.MaxRangeM ?? double.Hypot(deployment.Area.Width, deployment.Area.Height)),
        RssSpec => 40,
        AmplitudeSpec amplitude => amplitude.Amplitude,
        _ => random.Next(2),
    };
}
