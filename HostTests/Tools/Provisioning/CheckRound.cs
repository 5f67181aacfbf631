using NanoMote.Declarations;
using NanoMote.Firmware;
using NanoMote.HostTests.Firmware;

namespace NanoMote.HostTests.Provisioning;

/// <summary>Runs the Check program on a fake chip. The program waits in loops of its own, so each wait runs the room.</summary>
internal sealed class CheckRound(FakeChip chip) : IRuntime
{
    /// <summary>The speed that the chip seems to have, to within the error of its crystal.</summary>
    public const double MicrosecondsPerInstruction = 4.2;

    public long UtcTicks => chip.UtcTicks;

    public void Run(RadioMaker radio)
    {
        (NativeMath.Sqrt, NativeMath.Exp, NativeMath.Log) = (Math.Sqrt, Math.Exp, Math.Log);
        (NativeMath.Sin, NativeMath.Cos, Chip.Current) = (Math.Sin, Math.Cos, chip);
        new CheckProgram(this, radio).Round();
    }

    public void Signal()
    {
    }

    public void Yield() => Wait(0, true);

    public void Wait(long untilMs, bool promptly) => chip.Room.Run(0.001 + ((chip.NowUs - chip.Room.NowUs) / 1e6));

    public void Repeat(TimerCallback callback, int periodMs) => chip.Repeat(callback, periodMs);

    public void EchoTo(LineWriter? writer) => chip.EchoTo(writer);

    /// <summary>Computing takes no virtual time. So the timer is made slow to read, while the program times something.</summary>
    public void Print(string line)
    {
        chip.Print(line);
        chip.TimerReadUs = line.Split(' ')[1] switch
        {
            "sensor" when line.StartsWith("check", StringComparison.Ordinal) =>
                (long)(Pins.TimedInstructions * MicrosecondsPerInstruction),
            "speed" => 50_000,
            "tracker" => 200_000,
            _ => 0,
        };
    }
}
