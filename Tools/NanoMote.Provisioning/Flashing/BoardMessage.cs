using System.Text.RegularExpressions;

namespace NanoMote.Provisioning;

/// <summary>A line that the firmware printed, without its prefix.</summary>
internal sealed partial record BoardMessage(string Text)
{
    /// <summary>The device that failed, such as "radio" or "sensor"; null if this is no failure of one.</summary>
    public string? FailedDevice => Failure().Match(Text) is { Success: true } failure ? failure.Groups[1].Value : null;

    /// <summary>Whether the mote has given up.</summary>
    public bool IsFatal =>
        Text.StartsWith("halted", StringComparison.Ordinal) || Text.StartsWith("rebooting", StringComparison.Ordinal);

    /// <summary>Null for any other line. The boot loader prints at another baud rate, so noise may come first.</summary>
    public static BoardMessage? Parse(string? line) =>
        Message().Match(line ?? "") is { Success: true } message ? new(message.Groups[1].Value.TrimEnd()) : null;

    [GeneratedRegex(@"nanoMote: (\P{C}+)")]
    private static partial Regex Message();

    [GeneratedRegex(@"^([\w -]+) failure \d+: ")]
    private static partial Regex Failure();
}
