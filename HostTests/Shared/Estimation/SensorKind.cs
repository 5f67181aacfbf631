using NanoMote.Estimation;
using Noise = MathNet.Numerics.Distributions.Normal;

namespace NanoMote.HostTests.Estimation;

/// <summary>A kind of sensor twice over: the filter's model, and its physics in <c>double</c>. Lengths are in fields.</summary>
/// <param name="Model">The filter's model.</param>
/// <param name="Gain">A sensor's gain in the model's unit, from a number between -1 and 1.</param>
/// <param name="Read">A noisy reading for a distance and such a gain.</param>
internal sealed record SensorKind(SensorModel Model, Func<double, int> Gain, Func<double, int, Random, double> Read)
{
    private const int FullTrustQ12 = 1 << 12;
    private const double NearField = 0.005;

    public static SensorKind Named(string name) => name switch
    {
        "range" => Range(0.005, 0.02, 1.1),
        "rss" => Rss(2),
        "amplitude" => Amplitude(10),
        "binary" => Binary(0.25, 0.02),
        _ => throw new ArgumentException(name),
    };

    public static SensorKind Range(double noise, double proportional = 0, double scale = 1) => new(
        new RangeSensor((int)(scale * (1 << 20)), Scene.Length(noise), (int)(proportional * 65536), FullTrustQ12),
        gain => Scene.Length(0.05 * gain),
        (distance, gain, random) =>
            gain + (Units.Span * Noise.Sample(random, scale * distance, double.Hypot(noise, proportional * distance))));

    public static SensorKind Rss(double noiseDb) => new(
        new RssSensor(Scene.Length(NearField), -30 * 256, (int)(25 / Math.Log(10) * 65536), (int)(noiseDb * 256), FullTrustQ12),
        gain => (int)(6 * 256 * gain),
        (distance, gain, random) =>
            gain + (256 * Noise.Sample(random, -30 - (25 * Math.Log10(Math.Max(distance / NearField, 1))), noiseDb)));

    public static SensorKind Amplitude(double sigmasAtOneField) => new(
        new AmplitudeSensor(Scene.Length(NearField), (long)(sigmasAtOneField * 256 * Units.Span), FullTrustQ12),
        gain => (int)(4096 * Math.Pow(2, gain)),
        (distance, gain, random) =>
            256 * Noise.Sample(random, gain / 4096.0 * sigmasAtOneField / Math.Max(distance, NearField), 1));

    public static SensorKind Binary(double radius, double edge) => new(
        new BinarySensor(Scene.Length(radius), Scene.Length(edge), (int)(0.95 * 65536), (int)(0.01 * 65536), FullTrustQ12),
        gain => Scene.Length(0.2 * radius * gain),
        (distance, gain, random) =>
        {
            bool inside = distance - ((double)gain / Units.Span) < Noise.Sample(random, radius, edge);
            return random.NextDouble() < (inside ? 0.95 : 0.01) ? 1 : 0;
        });
}
