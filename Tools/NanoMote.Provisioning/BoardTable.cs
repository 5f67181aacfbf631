using NanoMote.Deployments;

namespace NanoMote.Provisioning;

/// <summary>The table of boards and wires, for the person who builds them.</summary>
internal static class BoardTable
{
    public static IReadOnlyList<string> Headers { get; } =
        ["Mote", "Role", "Place (m)", "Firmware", "Runtime", "Ping slot", "Wiring"];

    public static IEnumerable<IReadOnlyList<string>> Rows(Manifest manifest) =>
        manifest.Motes.Select(mote => (IReadOnlyList<string>)
    [
        mote.Id, mote.Role, mote is { X: { } x, Y: { } y } ? $"{Wording.Number(x)}, {Wording.Number(y)}" : "on the target",
        mote.Firmware, mote.NanoffTarget, $"{mote.PingSlot}",
        string.Join("; ", mote.Wires.Select(wire => $"GPIO {wire.Pin}: {wire.To}")),
    ]);

    public static string Text(Manifest manifest)
    {
        IReadOnlyList<string>[] rows = [Headers, .. Rows(manifest)];
        int[] widths = [.. Headers.Select((_, column) => rows.Max(row => row[column].Length))];
        string note = manifest.Motes.Any(mote => mote.PingSlot is not null)
            ? "An HC-SR04 takes 5 V, and its Echo gives 5 V, which no GPIO may see. Put 1 kilohm from Echo to the GPIO, and\n"
                + "2 kilohms from the GPIO to ground.\n"
            : "";
        return $"{manifest.Name}: {manifest.Motes.Count} boards, {manifest.Board}\n\n"
            + string.Concat(
                rows.Select(row => string.Join("  ", row.Select((cell, i) => cell.PadRight(widths[i]))).TrimEnd() + "\n"))
            + $"\nJoin the ground of each sensor and adapter to its board's.\n{note}";
    }
}
