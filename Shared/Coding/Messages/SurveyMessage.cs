namespace NanoMote.Coding;

/// <summary>Asks every sensor to report in each of the steps after the frame's, and its leader to pass that on.</summary>
internal static class SurveyMessage
{
    /// <summary>The source that a computer gives its frames. No mote has so high an address.</summary>
    public const int Computer = 0xFFFE;

    public const int MaxSteps = 0xFFFF;

    public static void Write(BitWriter bits, int steps) => bits.Write(steps, 16);

    /// <summary>The number of steps, or -1 if the body is malformed.</summary>
    public static int Read(BitReader bits)
    {
        int steps = bits.Read(16);
        return bits.EndedCleanly() ? steps : -1;
    }
}
