using NanoMote.Estimation;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>The kinds of motion model. Configurations store these numbers, so a new one goes last.</summary>
internal enum MotionKind
{
    ConstantVelocity,
    Turns,
    RandomWalk,
}

/// <summary>A motion model as it is stored. Each kind has the values that its constructor takes, in the same units.</summary>
internal sealed class MotionConfig
{
    public MotionKind Kind;
    public int Speed, DecayQ24;
    public int Turn, HeadingNoise, KeepStraightQ8, KeepTurningQ8, ReverseQ8;

    public void Visit(ConfigVisitor io)
    {
        io.Open(ConfigSection.Motion);
        Kind = (MotionKind)io.Choice((int)Kind, (int)MotionKind.RandomWalk);
        Speed = io.Int(Speed, Units.Finest / 2, Units.Fastest);
        if (Kind == MotionKind.ConstantVelocity)
        {
            DecayQ24 = io.Int(DecayQ24, 1, 32 << 24);
        }
        else if (Kind == MotionKind.Turns)
        {
            Turn = io.Int(Turn, 0, Trig.Turn);
            HeadingNoise = io.Int(HeadingNoise, 0, Trig.Turn);
            KeepStraightQ8 = io.Int(KeepStraightQ8, 0, 256);
            KeepTurningQ8 = io.Int(KeepTurningQ8, 0, 256);
            ReverseQ8 = io.Int(ReverseQ8, 0, 256);
        }
    }

    /// <summary>Only start-up code may call this.</summary>
    public MotionModel Create() => Kind switch
    {
        MotionKind.ConstantVelocity => new ConstantVelocityMotion(Speed, DecayQ24),
        MotionKind.Turns => new JumpMarkovMotion(Speed, Turn, HeadingNoise, KeepStraightQ8, KeepTurningQ8, ReverseQ8),
        _ => new RandomWalkMotion(Speed),
    };
}
