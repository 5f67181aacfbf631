using System.Text.Json.Serialization;

namespace NanoMote.Deployments;

/// <summary>What a kind of sensor reads at a given distance from the target, heights included.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(RssSpec), "rss")]
[JsonDerivedType(typeof(AmplitudeSpec), "amplitude")]
[JsonDerivedType(typeof(RangeSpec), "range")]
[JsonDerivedType(typeof(BinarySpec), "binary")]
[JsonDerivedType(typeof(BearingSpec), "bearing")]
[JsonDerivedType(typeof(SpeedSpec), "speed")]
[JsonDerivedType(typeof(PositionSpec), "position")]
internal abstract record SensorModelSpec
{
    /// <summary>The filter takes the noise to be this many times larger, because errors that last count only once.</summary>
    [JsonPropertyOrder(1)]
    public double Inflation { get; init; } = 1;

    /// <summary>The standard deviation of an unknown constant in all its sensors' gains, such as the target's power.</summary>
    [JsonPropertyOrder(2), Positive]
    public double? GainSigma { get; init; }
}

/// <summary>A sensor whose reading is a smooth function of distance, plus Gaussian noise.</summary>
internal abstract record AnalogSpec : SensorModelSpec
{
    /// <summary>The distance below which rss and amplitude stop growing.</summary>
    public const double NearFieldM = 0.05;

    public abstract double Expected(double distanceM, double gain);

    /// <summary>The noise's standard deviation, in the reading's unit.</summary>
    public abstract double Sigma(double distanceM);
}

/// <summary>Signal strength in dBm: the power at 1 m, plus the gain, less 10 n log10(d).</summary>
internal sealed record RssSpec(
    [Within(-1000, 1000)] double RefPowerDbm, [Within(0.01, 100)] double Exponent, [Within(0.02, 100)] double SigmaDb)
    : AnalogSpec
{
    public override double Expected(double distanceM, double gain) =>
        RefPowerDbm + gain - (10 * Exponent * Math.Log10(Math.Max(distanceM, NearFieldM)));

    public override double Sigma(double distanceM) => SigmaDb;
}

/// <summary>Acoustic amplitude in any unit: the amplitude at 1 m over the distance (Hlinka V). The gain is in dB.</summary>
internal sealed record AmplitudeSpec([Positive] double Amplitude, [Positive] double Noise) : AnalogSpec
{
    public override double Expected(double distanceM, double gain) =>
        Amplitude * Math.Pow(10, gain / 20) / Math.Max(distanceM, NearFieldM);

    public override double Sigma(double distanceM) => Noise;
}

/// <summary>A range in metres: scale times distance, plus the gain, with additive and proportional noise.</summary>
internal sealed record RangeSpec([Positive] double SigmaM) : AnalogSpec
{
    /// <summary>The noise's standard deviation as a fraction of the distance.</summary>
    [Within(0, 1)]
    public double Proportional { get; init; }

    [Positive]
    public double Scale { get; init; } = 1;

    /// <summary>Beyond this there is no echo, and the sensor stays silent.</summary>
    [Positive]
    public double? MaxRangeM { get; init; }

    public override double Expected(double distanceM, double gain) => (Scale * distanceM) + gain;

    public override double Sigma(double distanceM) => double.Hypot(SigmaM, Proportional * distanceM);
}

/// <summary>Reads 1 within a radius (plus the gain) and 0 outside it.</summary>
internal sealed record BinarySpec([Positive] double RadiusM) : SensorModelSpec
{
    /// <summary>The standard deviation of the radius: how soft its edge is.</summary>
    [Positive]
    public double EdgeM { get; init; } = 0.25;

    /// <summary>The chance of a 1 well inside the radius.</summary>
    [Chance]
    public double Detection { get; init; } = 0.95;

    /// <summary>The chance of a 1 well outside it.</summary>
    [Chance]
    public double FalseAlarm { get; init; } = 0.01;

    /// <summary>Turns recorded levels, such as signal strengths, into bits: 1 from this value up.</summary>
    public double? Threshold { get; init; }
}
