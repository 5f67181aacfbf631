using NanoMote.Deployments;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.Provisioning;

internal enum FindingKind
{
    Ok,
    Skipped,
    Failed,
}

/// <summary>One result of the check in plain words, with the cure if it needs one.</summary>
internal sealed record Finding(string Subject, FindingKind Kind, string Text);

/// <summary>Explains what the Check program found.</summary>
/// <param name="results">What it printed.</param>
/// <param name="program">Its image.</param>
/// <param name="profile">What the deployment, or else the board's profile, assumes.</param>
/// <param name="target">The runtime that the board has.</param>
/// <param name="espNowCure">What to do about a radio that fails under that runtime.</param>
internal sealed class CheckReport(
    CheckResults results, DeviceProgram program, BoardProfile profile, string target, string espNowCure)
{
    private const string OtherRuntime =
        "Give --runtime-version another release, and if that does not help, report it to nanoMote.";

    /// <summary>Null if it could not be measured.</summary>
    public double? MicrosecondsPerInstruction => results.Numbers("speed") is [> 0 and long ns] ? ns / 1000.0 : null;

    public int HeapBytes => FreeBytes + CheckPrograms.ResidentBytes(program);

    public IReadOnlyList<Finding> Findings => [Heap(), Radio(), Sensor(), Speed(), Filters()];

    private int FreeBytes => (int)results.Numbers("heap")[0];

    /// <summary>Explains what the program of the conformance cases found.</summary>
    public static Finding Digests(CheckResults results)
    {
        ILookup<string, string> cases = results.Digests.Values.ToLookup(digest => digest.Outcome, digest => digest.Name);
        (int same, int differing, int skipped) = (cases["same"].Count(), cases["differs"].Count(), cases["skipped"].Count());
        return differing > 0
            ? new("Digests", FindingKind.Failed,
                $"{differing} of {same + differing} cases differ from the desktop's, first {cases["differs"].First()}. "
                + $"The simulator does not describe this board. {OtherRuntime}")
            : new("Digests", same > 0 ? FindingKind.Ok : FindingKind.Skipped,
                $"{same} cases give the desktop's digests, bit for bit."
                + (skipped > 0 ? $" {skipped} more do not fit this heap, and need a board with PSRAM." : ""));
    }

    private Finding Heap()
    {
        int assumed = profile.HeapBytesUnder(target);
        return new("Heap", FindingKind.Ok,
            $"{FreeBytes:N0} bytes are free beside the check, so {target} has about {HeapBytes:N0}. "
            + $"Forecasts assume {assumed:N0}."
            + (HeapBytes < assumed ? " A mote may run out of memory: add --write FIELD, and provision again." : ""));
    }

    private Finding Radio() => results.Numbers("radio") switch
    {
        [long frames, 0] => new("Radio", FindingKind.Ok,
            $"It opened, listened and sent {frames} frames. Only a second board can show that they arrive."),
        [_, _] => new("Radio", FindingKind.Failed, $"{Said("radio", "Wi-Fi")} " + (program == CheckPrograms.Udp
            ? "Check hardware.wifi_ssid and the password, and provision again."
            : espNowCure)),
        _ => Unfinished("Radio", "radio", "The board's configuration is for another radio. Name its network's folder."),
    };

    private Finding Sensor()
    {
        if (results.Numbers("sensor") is not [long number, long tries, long readings, long failures])
        {
            return Unfinished("Sensor", "sensor", "The board's configuration has no wired sensor. "
                + "To check one, name the network's folder and give --mote the sensor's id.");
        }

        var driver = (SensorDriver)number;
        (long min, long max) = (results.Readings.DefaultIfEmpty().Min(), results.Readings.DefaultIfEmpty().Max());
        string range = min == max
            ? $"all {CheckResults.Show(driver, min)}"
            : $"from {CheckResults.Show(driver, min)} to {CheckResults.Show(driver, max)}";
        return failures > 0 ? new("Sensor", FindingKind.Failed, $"{Said("sensor")} The network's boards.txt lists the wires.")
            : readings == 0 ? new("Sensor", FindingKind.Failed,
                "It answered, but found nothing. Put something in front of it, within its range, and run this again.")
            : new("Sensor", FindingKind.Ok, $"{readings} readings in {tries} tries, {range}."
                + (min == max && driver != SensorDriver.HcSr04 ? " A loose wire also reads the same every time." : ""));
    }

    private Finding Speed() => (MicrosecondsPerInstruction, results.Numbers("speed")) switch
    {
        (double us, _) => new("Speed", FindingKind.Ok,
            $"An instruction takes {us:0.###} microseconds. Forecasts assume {profile.MicrosecondsPerInstruction:0.###}."
            + (us > profile.MicrosecondsPerInstruction ? " Steps may overrun: add --write FIELD, and provision again." : "")),
        (_, [_]) => new("Speed", FindingKind.Failed,
            $"The timed run did not compute what the desktop does, or the timer stood still. {OtherRuntime}"),
        _ => Unfinished("Speed", "speed"),
    };

    private Finding Filters() => (results.Numbers("tracker"), results.Numbers("textbook")) switch
    {
        ([long particles, long ourUs, long ourMm], [_, long theirUs, long theirMm]) => new("Filters", FindingKind.Ok,
            $"With {particles} particles, nanoMote's step takes {ourUs / 1000.0:F1} ms, and the textbook filter's on System.Math "
            + $"{theirUs / 1000.0:F1} ms. Their mean errors are {ourMm / 1000.0:F2} and {theirMm / 1000.0:F2} m."),
        ([], _) => Unfinished("Filters", "tracker"),
        _ => Unfinished("Filters", "textbook"),
    };

    private Finding Unfinished(string subject, string part, string whyNone = "") => results[part] switch
    {
        "none" => new(subject, FindingKind.Skipped, whyNone),
        "skipped" => new(subject, FindingKind.Skipped, "It does not fit this heap, and needs a board with PSRAM."),
        string threw => new(subject, FindingKind.Failed, $"The check {threw.TrimEnd('.')}. {OtherRuntime}"),
    };

    private string Said(params string[] devices) =>
        results.Failures.Find(failure => devices.Contains(failure.FailedDevice)) is { } first
            ? $"The board says: {first.Text.TrimEnd('.')}."
            : "It did not open, or its driver failed.";
}
