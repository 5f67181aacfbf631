using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoMote.Provisioning;

/// <summary>What <c>nanoff --nanodevice --devicedetails</c> says of a board.</summary>
internal sealed partial record DeviceDetails(
    string Target, string Version, string? Serial, IReadOnlyList<NativeAssembly> Natives, bool HoldsMote)
{
    /// <summary>The way round a runtime whose ESP-NOW is missing or faulty.</summary>
    public const string UdpCure =
        "provision again with --set hardware.radio=udp, --set hardware.wifi_ssid=NAME and the password in --secrets FILE";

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
            : new(
                TargetLine().Match(output).Groups[1].Value, VersionLine().Match(output).Groups[1].Value,
                serial.Skip(1).All(digit => digit == '0') ? null : serial, natives, MoteProgramLine().IsMatch(output));
    }

    /// <summary>
    /// The serial number that the runtime will give a chip, from what its boot loader says. The number is the byte 1, nine
    /// zeros and the MAC address, and nanoff prints each byte without a leading zero.
    /// </summary>
    public static string? SerialOfChip(string output) => MacLine().Match(output) is { Success: true } mac
        ? "1000000000" + string.Concat(Convert.FromHexString(mac.Groups[1].Value.Replace(":", "")).Select(part => $"{part:X}"))
        : null;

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
                "lacks the native assembly nanoFramework.EspNow. Give --runtime-version a release that has it, "
                    + $"or {UdpCure}.",
            { } need => $"lacks the native assembly {need.Name}. "
                + "Provision again with hardware.nanoff_target set to a runtime that has it.",
        };

    [GeneratedRegex(@"^\s*(\S+) v[\d.]+, checksum 0x([0-9A-Fa-f]{8})\b", RegexOptions.Multiline)]
    private static partial Regex NativeLine();

    [GeneratedRegex(@"^\s*Target:\s*(\w+)", RegexOptions.Multiline)]
    private static partial Regex TargetLine();

    [GeneratedRegex(@"^\s*CLR Version:\s*([\d.]+)", RegexOptions.Multiline)]
    private static partial Regex VersionLine();

    [GeneratedRegex(@"^\s*NanoMote\.(Sensor|Leader(?!s)|Locator)\w*, ", RegexOptions.Multiline)]
    private static partial Regex MoteProgramLine();

    [GeneratedRegex(@"^MAC ((?:[0-9A-F]{2}:){5}[0-9A-F]{2})$", RegexOptions.Multiline)]
    private static partial Regex MacLine();

    [GeneratedRegex(@"Serial Numbers \(module, system\):\s+\w+\s+([0-9A-Fa-f]+)\b")]
    private static partial Regex SerialLines();
}
