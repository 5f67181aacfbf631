namespace NanoMote.Baseline;

/// <summary>A turning target and its range sensors (Ing 4.5), in metres, radians and steps.</summary>
internal sealed class TextbookModel
{
    public double Speed;
    public double Turn;
    public double HeadingSigma;
    public double KeepStraight;
    public double KeepTurning;
    public double ReverseTurn;
    public double NoiseVariance;
    public double ProportionalVariance;
}

internal sealed class RangeReading
{
    public double SensorX;
    public double SensorY;
    public double Range;
}

internal sealed class Particle
{
    public double X;
    public double Y;
    public double Heading;

    /// <summary>1 for a left turn, -1 for a right turn, 0 for straight on.</summary>
    public int Turning;

    public double Weight;
}
