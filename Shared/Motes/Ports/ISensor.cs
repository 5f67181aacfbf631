namespace NanoMote.Motes;

/// <summary>A sensor. Its readings come back through <see cref="Mote.OnReading"/>, never from within these calls.</summary>
internal interface ISensor
{
    /// <summary>Takes one reading or, if the sensor runs by itself, passes on all that come until <see cref="Rest"/>.</summary>
    void Measure();

    void Rest();
}
