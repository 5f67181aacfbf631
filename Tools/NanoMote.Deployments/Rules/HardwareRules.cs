using System.Text;

namespace NanoMote.Deployments;

/// <summary>
/// The checks on <c>hardware</c> that hold for any board. Provisioning checks the pins, the image and the heap.
/// </summary>
internal static class HardwareRules
{
    public static Fault? Check(Section at, HardwareSpec? hardware, Deployment deployment) => hardware is null
        ? null
        : (hardware.Uplink == "usb" && hardware.DescribesSerial()
                ? at.Fault("uplink", "the USB port has its own pins and rate. Remove uplink_tx_pin, uplink_rx_pin and "
                    + "uplink_baud, or use \"serial\".")
                : null)
            ?? Host(at, "uplink_host", hardware.UplinkHost)
            ?? Host(at, "sntp_server", hardware.SntpServer)
            ?? Texts(at, hardware)
            ?? Wifi(at, hardware)
            ?? hardware.Drivers?.FirstFault(driver => Check(at, driver.Key, driver.Value, deployment))
            ?? DeepSleep(at, hardware, deployment);

    private static Fault? DeepSleep(Section at, HardwareSpec hardware, Deployment deployment) =>
        hardware.Sleep != "deep" ? null
        : deployment.Models.All(model => hardware.DriverKind(model.Key, model.Value) != "edge")
            ? at.Fault("sleep", "only a detector's pin can end a deep sleep, and no sensor is a detector with the driver "
                + "\"edge\". Use \"none\", or sensors of the kind \"binary\" with that driver.")
        : deployment.Protocol == "swarm"
            ? at.Fault("sleep", "the motes of a swarm must hear its calls, and keep their weights. Use \"none\".", "protocol")
        : null;

    private static Fault? Check(Section hardware, string name, DriverSpec driver, Deployment deployment)
    {
        Section drivers = hardware.Member("drivers");
        if (!deployment.Models.TryGetValue(name, out SensorModelSpec? model))
        {
            return drivers.OneOf(name, name, "sensor model", [.. deployment.Models.Keys]);
        }

        Section at = drivers.Member(name);
        IReadOnlyList<string> kinds = DriverSpec.KindsFor(model);
        return (driver.Kind is null || kinds.Contains(driver.Kind)
                ? null
                : at.Fault(
                    "kind", $"{Wording.Quote(driver.Kind)} is no driver for this model. {Wording.Suggest(driver.Kind, kinds)}"))
            ?? at.Within("sample_s", driver.SampleS, 0.01, deployment.StepS / 2)
            ?? (Math.Abs(driver.AdcStep) < 1e-5
                ? at.Fault("adc_step", "is too near 0 for the motes' fixed point. Use a smaller unit for the readings.")
                : null);
    }

    private static Fault? Host(Section at, string key, string? host) =>
        host is null || (host.Length <= 253 && Ascii.IsValid(host)
            && Uri.CheckHostName(host) is UriHostNameType.Dns or UriHostNameType.IPv4)
            ? null
            : at.Fault(key, $"{Wording.Quote(host)} is not a host. Give a name or an IPv4 address, with no port.");

    private static Fault? Texts(Section at, HardwareSpec hardware) => hardware switch
    {
        { WifiSsid: { } ssid } when Encoding.UTF8.GetByteCount(ssid) is 0 or > 32 =>
            at.Fault("wifi_ssid", "must be 1 to 32 bytes long. Give the access point's name."),
        { BeaconAddress: { } address } when !MoteId.IsMacAddress(address) || MoteId.Key(address).All(digit => digit == '0') =>
            at.Fault("beacon_address", $"{Wording.Quote(address)} is not a BLE address. Write it like \"c4:4f:33:12:ab:07\"."),
        { NanoffTarget: { } target } when target is not [not '_', ..]
            || !target.All(c => char.IsAsciiLetterOrDigit(c) || c == '_') =>
            at.Fault("nanoff_target", $"{Wording.Quote(target)} is not a target. See \"nanoff --listtargets --platform esp32\"."),
        _ => null,
    };

    private static Fault? Wifi(Section at, HardwareSpec hardware) => hardware switch
    {
        { WifiSsid: null, Radio: "udp" } => NeedsWifi(at, "radio"),
        { WifiSsid: null, Uplink: "udp" } => NeedsWifi(at, "uplink"),
        { WifiSsid: null, SntpServer: not null } => NeedsWifi(at, "sntp_server"),
        { Uplink: "udp", UplinkHost: null } => at.Fault("uplink", "udp needs the computer's address. Add uplink_host."),
        { Radio: "udp", Sleep: not "none" } =>
            at.Fault("sleep", "a sleeping mote would lose its access point. Use \"none\", or the radio \"esp-now\".",
                "hardware.radio"),
        _ => null,
    };

    private static Fault NeedsWifi(Section at, string key) => at.Fault(key, "this needs an access point. Add wifi_ssid.");
}
