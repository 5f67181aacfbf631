using NanoMote.Conformance;

namespace NanoMote.Firmware;

/// <summary>Times a conformance case whose instructions the desktop has counted.</summary>
internal static class SpeedCheck
{
    /// <summary>It gives 0 if the run took another course than the desktop's, or if the timer stood still.</summary>
    public static long NanosecondsPerInstruction()
    {
        BoardClock clock = new();
        TrackCase timed = new(Motion.Velocity, Sensing.Range);
        long startUs = clock.NowUs();
        timed.Run();
        long ns = (clock.NowUs() - startUs) * 1000 / Pins.TimedInstructions;
        return timed.Line() == Pins.Lines()[Pins.TimedCase] ? ns : 0;
    }
}
