using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Conformance;

internal enum Motion
{
    Velocity,
    Turns,
    Walk,
}

/// <summary>The kind of a field's sensors.</summary>
internal enum Sensing
{
    Range,
    Rss,
    Amplitude,
    Binary,

    /// <summary>The kinds above, in turn.</summary>
    Mixed,
}

/// <summary>Models that suit the <see cref="Terrain"/>, with steps of a second.</summary>
internal static class Models
{
    public const int Motions = (int)Motion.Walk + 1;
    public const int Sensings = (int)Sensing.Mixed + 1;

    private const int Metre = Terrain.Metre;
    private const int Decibel = 256;
    private const int TrustQ12 = 1 << 12;

    public static MotionModel Of(Motion motion) => motion switch
    {
        Motion.Velocity => new ConstantVelocityMotion(3 * Metre / 2, (1 << 24) / 10),
        Motion.Turns => new JumpMarkovMotion(7 * Metre / 4, Trig.Radian / 4, Trig.Radian / 8, 192, 160, 16),
        _ => new RandomWalkMotion(4 * Metre),
    };

    public static SensorModel Sensor(Sensing kind) => kind switch
    {
        Sensing.Range => new RangeSensor(1 << 20, Metre / 5, (1 << 16) / 100, TrustQ12),
        Sensing.Rss => new RssSensor(Metre / 10, -20 * Decibel, 10 * Decibel * 256, Decibel, TrustQ12),
        Sensing.Amplitude => new AmplitudeSensor(Metre / 10, 300L * 256 * Metre, TrustQ12),
        _ => new BinarySensor(14 * Metre, Metre, 64000, 200, TrustQ12),
    };

    /// <summary>A sensor's gain, for a deviation of a few either way.</summary>
    public static int Gain(Sensing kind, int deviation) => kind switch
    {
        Sensing.Rss => deviation * Decibel,
        Sensing.Amplitude => 4096 + (deviation * 200),
        _ => deviation * Metre / 10,
    };

    /// <summary>The multiple in which values go on the air.</summary>
    public static int Quantum(Sensing kind) => kind == Sensing.Range ? Metre / 64 : kind == Sensing.Binary ? 1 : 16;

    public static string NameOf(Motion motion) => motion switch
    {
        Motion.Velocity => "velocity",
        Motion.Turns => "turns",
        _ => "walk",
    };

    public static string NameOf(Sensing kind) => kind switch
    {
        Sensing.Range => "range",
        Sensing.Rss => "rss",
        Sensing.Amplitude => "amplitude",
        Sensing.Binary => "binary",
        _ => "mixed",
    };
}
