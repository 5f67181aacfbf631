namespace NanoMote.Estimation;

/// <summary>
/// The scales of everything in this assembly. A length is a whole number of units, and the deployment chooses the
/// unit so that its field is <see cref="Span"/> units across. A velocity is in units a step.
/// </summary>
internal static class Units
{
    /// <summary>The width of the square, cornered at the origin, that holds the area and every mote.</summary>
    public const int Span = 1 << 24;

    /// <summary>The least noise or movement in a step that rounding leaves intact.</summary>
    public const int Finest = 16;

    /// <summary>The most that a target may move in a step.</summary>
    public const int Fastest = Span / 2;

    /// <summary>The largest size of a reading: nearly three spans, for a range.</summary>
    public const int ReadingLimit = 3 << 24;

    /// <summary>One step, for times within a step.</summary>
    public const int StepQ8 = 256;
}
