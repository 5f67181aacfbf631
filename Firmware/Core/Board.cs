using System.Collections;
using System.Text;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>What a boot has put together: the devices, and the mote if there is one.</summary>
internal sealed class Board(IRuntime runtime)
{
    public readonly BoardClock Clock = new();
    public readonly FlashFiles Files = new();
    public readonly IRuntime Runtime = runtime;

    public HardwareConfig Hardware = new();
    public MoteConfig? Config;
    public Mote? Mote;

    /// <summary>The longest pass of the main loop since the last health report.</summary>
    public int WorstPassMs;

    private readonly ArrayList _devices = new();

    public static string Text(byte[] utf8) => Encoding.UTF8.GetString(utf8, 0, utf8.Length);

    /// <summary>Writes 1500 as "1.500", with no floating point.</summary>
    public static string Thousandths(long count)
    {
        long size = count < 0 ? -count : count;
        return (count < 0 ? "-" : "") + (size / 1000).ToString() + "." + (1000 + (size % 1000)).ToString().Substring(1);
    }

    public void Say(string line) => Runtime.Print("nanoMote: " + line);

    /// <summary>Devices are served in the order in which they were added.</summary>
    public void Add(Device device) => _devices.Add(device);

    public Device[] Devices()
    {
        Device[] devices = new Device[_devices.Count];
        for (int i = 0; i < devices.Length; i++)
        {
            devices[i] = (Device)_devices[i]!;
        }

        return devices;
    }

    /// <summary>
    /// The first time from <paramref name="fromMs"/> on, both by the board's timer, that is so far into a step.
    /// </summary>
    public long NextInStep(long fromMs, int intoStepMs)
    {
        int stepMs = Config!.Timetable.StepMs;
        long networkMs = Mote == null ? fromMs : (Mote.NetworkUs / 1000) + fromMs - Clock.NowMs();
        return fromMs + ((intoStepMs + stepMs - (networkMs % stepMs)) % stepMs);
    }
}
