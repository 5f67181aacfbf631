using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoMote.Provisioning;

/// <summary>What <c>nanoff --nanodevice --devicedetails</c> says of a board.</summary>
internal sealed partial record DeviceDetails(string Target, string? Serial, IReadOnlyList<NativeAssembly> Natives)
{
    /// <summary>Null if the text is not from a running nanoCLR.</summary>
    public static DeviceDetails? Parse(string output)
    {
        NativeAssembly[] natives = [.. NativeLine().Matches(output).Select(line =>
            new NativeAssembly(
                line.Groups[1].Value, uint.Parse(line.Groups[2].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture)))];

        // A board without a serial number reports zeros after a first digit.
        string serial = SerialLines().Match(output).Groups[1].Value;
        return natives.Length == 0
            ? null
            : new(TargetLine().Match(output).Groups[1].Value, serial.Skip(1).All(digit => digit == '0') ? null : serial, natives);
    }

    /// <summary>The first native assembly that an image needs and this board lacks, in words; null if there is none.</summary>
    public string? Lack(FirmwareImage image) =>
        image.Natives.FirstOrDefault(need => Natives.All(has => has.Checksum != need.Checksum)) switch
        {
            null => null,
            { } need when Natives.FirstOrDefault(has => has.Name == need.Name) is { } other =>
                $"has the native assembly {need.Name} with checksum 0x{other.Checksum:X8}, "
                    + $"and the firmware needs 0x{need.Checksum:X8}. "
                    + "Give --runtime-version a release that matches the firmware's packages.",
            { Name: "nanoFramework.EspNow" } =>
                "lacks the native assembly nanoFramework.EspNow. Give --runtime-version a newer release, "
                    + "or set hardware.radio to \"udp\".",
            { } need => $"lacks the native assembly {need.Name}. Set hardware.nanoff_target to an image that has it.",
        };

    [GeneratedRegex(@"^\s*(\S+) v[\d.]+, checksum 0x([0-9A-Fa-f]{8})\b", RegexOptions.Multiline)]
    private static partial Regex NativeLine();

    [GeneratedRegex(@"^\s*Target:\s*(\w+)", RegexOptions.Multiline)]
    private static partial Regex TargetLine();

    [GeneratedRegex(@"Serial Numbers \(module, system\):\s+\w+\s+([0-9A-Fa-f]+)\b")]
    private static partial Regex SerialLines();
}
