using NanoMote.HostTests.Cli;
using NanoMote.HostTests.Firmware;
using NanoMote.Planning;
using NanoMote.Provisioning;

namespace NanoMote.HostTests.Images;

public class ImageSpecTests
{
    private const string Detectors = """models.hc-sr04={"kind":"binary","radius_m":1.6}""";
    private const string Receivers = """models.hc-sr04={"kind":"rss","ref_power_dbm":-50,"exponent":2,"sigma_db":1}""";

    [Theory]
    [InlineData("Leader Sensor", "protocol=parallel")]
    [InlineData("Leader-AlternativeFilters Leader Sensor", "filter.kind=auxiliary")]
    [InlineData("Leader-AlternativeFilters-Fusion Sensor", "protocol=fusion", "filter.kind=auxiliary")]
    [InlineData("Leader-Detectors Sensor", "protocol=binary", Detectors)]
    [InlineData("LeaderUdp SensorBleUdp", Receivers, "hardware.radio=udp", "hardware.wifi_ssid=home")]
    [InlineData(
        "LocatorBle", "localization.sigma=1", "localization.on_boards=true",
        """localization.beacons=[{"id":"s1"},{"id":"s3"},{"id":"s5"}]""")]
    public void A_mote_s_configuration_says_which_image_it_needs(string names, params string[] settings)
    {
        using Tool tool = new();
        Tool.Json(
        [
            "provision", "test-grid", "--out", tool.PathOf("net"), "--secrets", tool.Write("secret", "a password"),
            .. settings.Append("board=esp32-wrover").SelectMany(setting => new[] { "--set", setting }),
        ]);
        ProvisionFolder folder = new(tool.PathOf("net"));
        IReadOnlyList<ManifestMote> motes = folder.FindManifest()!.Motes;

        Assert.Equal(names, string.Join(' ', motes.Select(mote => Programs.For(folder, mote).Name).Distinct()));
        Assert.All(motes, mote => Assert.Equal($"NanoMote.{mote.Firmware}", Programs.For(folder, mote).AssemblyName));
    }

    [Fact]
    public void An_image_carries_ble_esp_now_and_leader_code_only_as_its_name_says() => Assert.All(Bench.Images.Keys, name =>
    {
        DeviceProgram image = ImageSpec.Plain.Single(spec => spec.Name == name).Program;

        Assert.Equal(name.Contains("Ble", StringComparison.Ordinal), image.Packages.Contains(DevicePackage.Bluetooth));
        Assert.Equal(!name.Contains("Udp", StringComparison.Ordinal), image.Packages.Contains(DevicePackage.EspNow));
        Assert.Equal(
            name.StartsWith("Leader", StringComparison.Ordinal),
            image.Assemblies.Contains(typeof(NanoMote.Estimation.Tracker).Assembly));
    });
}
