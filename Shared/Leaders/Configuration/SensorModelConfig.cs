using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>The kinds of sensor model. Configurations store these numbers, so a new one goes last.</summary>
internal enum ModelKind
{
    Range,
    Rss,
    Amplitude,
    Binary,
    Bearing,
    Speed,
    Position,
}

/// <summary>A sensor model as it is stored. Each kind has the values that its constructor takes, in the same units.</summary>
internal sealed class SensorModelConfig
{
    private const int Far = SensorModel.Far;

    /// <summary>Below twice the error of <see cref="Trig.Atan2"/>, a bearing would mislead the filter.</summary>
    private const int MinBearingNoise = 20;

    /// <summary>About 0.001. A detector is never taken as certain, or one slip would wipe out the cloud.</summary>
    private const int MinChanceQ16 = 64;

    public ModelKind Kind;

    /// <summary>Values go on the air as whole multiples of this.</summary>
    public int Quantum;

    public int TrustQ12, Noise;
    public int ScaleQ20, ProportionalQ16;
    public int NearField, NearPower, LossPerNatQ8;
    public long Strength;
    public int Radius, Edge, DetectionQ16, FalseAlarmQ16;
    public int Axis;

    public void Visit(ConfigVisitor io)
    {
        Kind = (ModelKind)io.Choice((int)Kind);
        Quantum = io.Int(Quantum, 1, Sample.MaxValue);
        TrustQ12 = io.Int(TrustQ12, 1, 1 << 12);
        switch (Kind)
        {
            case ModelKind.Range:
                ScaleQ20 = io.Int(ScaleQ20, 1 << 18, 1 << 22);
                Noise = io.Int(Noise, Units.Finest, Far);
                ProportionalQ16 = io.Int(ProportionalQ16, 0, 2 << 16);
                break;
            case ModelKind.Rss:
                NearField = io.Int(NearField, Units.Finest, Far);
                NearPower = io.Int(NearPower, -Units.Span, Units.Span);
                LossPerNatQ8 = io.Int(LossPerNatQ8, 1 << 11, 1 << 25);
                Noise = io.Int(Noise, 4, 100 << 8);
                break;
            case ModelKind.Amplitude:
                NearField = io.Int(NearField, Units.Finest, Far);
                Strength = io.Long(Strength, 0, AmplitudeSensor.MaxStrength);
                break;
            case ModelKind.Binary:
                Radius = io.Int(Radius, Units.Finest, Far);
                Edge = io.Int(Edge, Units.Finest, Far);
                DetectionQ16 = io.Int(DetectionQ16, MinChanceQ16, (1 << 16) - MinChanceQ16);
                FalseAlarmQ16 = io.Int(FalseAlarmQ16, MinChanceQ16, (1 << 16) - MinChanceQ16);
                break;
            case ModelKind.Bearing:
                Noise = io.Int(Noise, MinBearingNoise, Trig.Turn / 4);
                break;
            case ModelKind.Speed:
                Noise = io.Int(Noise, Units.Finest, Units.Fastest);
                break;
            case ModelKind.Position:
                Noise = io.Int(Noise, Units.Finest, Units.Fastest);
                Axis = io.Int(Axis, -Trig.Turn, Trig.Turn);
                break;
            default:
                io.Support(false);
                break;
        }
    }

    /// <summary>The gain of a sensor of this model: 256ths of a dB, a factor in Q12, or an offset to the reading.</summary>
    public int VisitGain(ConfigVisitor io, int gain) => Kind switch
    {
        ModelKind.Rss => io.Int(gain, -1000 << 8, 1000 << 8),
        ModelKind.Amplitude => io.Int(gain, 1, 1 << 20),
        _ => io.Int(gain, -Far, Far),
    };

    /// <summary>Only start-up code may call this, and only on values that were read without a fault.</summary>
    public SensorModel Create() => Kind switch
    {
        ModelKind.Rss => new RssSensor(NearField, NearPower, LossPerNatQ8, Noise, TrustQ12),
        ModelKind.Amplitude => new AmplitudeSensor(NearField, Strength, TrustQ12),
        ModelKind.Binary => new BinarySensor(Radius, Edge, DetectionQ16, FalseAlarmQ16, TrustQ12),
        ModelKind.Bearing => new BearingSensor(Noise, TrustQ12),
        ModelKind.Speed => new SpeedSensor(Noise, TrustQ12),
        ModelKind.Position => new PositionSensor(Noise, Axis, TrustQ12),
        _ => new RangeSensor(ScaleQ20, Noise, ProportionalQ16, TrustQ12),
    };
}
