using System.Text;
using NanoMote.HostTests.Cli;
using NanoMote.Planning;

namespace NanoMote.HostTests.Provisioning;

public sealed class ProvisionCommandTests : IDisposable
{
    private const string Pir = """models.hc-sr04={"kind":"binary","radius_m":2}""";
    private const string Mic = """models.hc-sr04={"kind":"amplitude","amplitude":100,"noise":5}""";
    private const string Ble = """models.hc-sr04={"kind":"rss","ref_power_dbm":-59,"exponent":2,"sigma_db":4}""";
    private const string Driver = "hardware.drivers.hc-sr04";

    private readonly Tool _tool = new();

    private string Folder => _tool.PathOf("net");

    private string Key => File.ReadAllText(Path.Join(Folder, "network.key")).Trim();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void The_key_and_the_password_are_private_ignored_by_git_and_never_shown()
    {
        const string Password = "correct horse";
        Outcome outcome = Run(
            "--set", "hardware.wifi_ssid=lab", "--set", "hardware.sntp_server=localhost", "--secrets", _tool.Write(
                "wifi", Password + "\r\n"));
        string shown = outcome.Output + outcome.Error + File.ReadAllText(
            $"{Folder}/manifest.json") + File.ReadAllText($"{Folder}/boards.txt");

        Assert.Equal(0, outcome.Status);
        Assert.Contains("GPIO 26: HC-SR04 Echo (5 V)", shown, StringComparison.Ordinal);
        Assert.All([Key, Password], secret => Assert.DoesNotContain(secret, shown, StringComparison.OrdinalIgnoreCase));
        Assert.Contains("*", File.ReadAllLines($"{Folder}/.gitignore"));
        Assert.All(Motes(), mote => Assert.Equal(Key, Convert.ToHexStringLower(mote.File.Key)));
        Assert.Equal([Password, .. Enumerable.Repeat("", 9)], Motes().Select(
            mote => Encoding.UTF8.GetString(mote.File.Hardware.WifiPassword)));
        foreach (string path in (string[])[Folder, $"{Folder}/network.key", .. Directory.GetFiles($"{Folder}/motes")])
        {
            Assert.True(OperatingSystem.IsWindows() || ((int)File.GetUnixFileMode(path) & 0b000_111_111) == 0, path);
        }
    }

    [Fact]
    public void Provisioning_again_keeps_the_key_unless_asked_and_never_loses_one()
    {
        Run();
        string first = Key;
        Dictionary<string, string> files = Contents();
        Run();
        Assert.Equal(files, Contents());
        Assert.Equal(2, Run("--new-key", "--particles", "4096").Status);
        Assert.Equal(files, Contents());

        File.Delete($"{Folder}/network.key");
        Run();
        Assert.Equal(files, Contents());

        Run("--new-key");
        string second = Key;
        File.WriteAllText($"{Folder}/network.key", second[1..]);
        Assert.Contains("this is not a key", Run().Error, StringComparison.Ordinal);
        Run("--new-key");

        Assert.Equal(3, new[] { first, second, Key }.Distinct().Count());
        Assert.Equal(
            [first, second[1..]], Directory.GetFiles(Folder, "network.key.?*").Where(name => char.IsDigit(name[^1])).Order()
            .Select(name => File.ReadAllText(name).Trim()));
    }

    [Fact]
    public void Moving_the_gateway_under_the_same_key_is_warned_of()
    {
        Assert.Equal("", Run().Error + Run("--particles", "32").Error);
        Assert.Contains("--new-key", Run("--set", "gateway=east").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_folder_that_holds_other_things_is_left_alone()
    {
        Directory.CreateDirectory(Folder);
        File.WriteAllText($"{Folder}/.gitignore", "mine");

        Assert.Contains("new or empty folder", Run().Error, StringComparison.Ordinal);
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(Folder))));
    }

    [Fact]
    public void Ids_stay_text()
    {
        string[] ids = ["../../up", "CON", "con", "a:b\\c*", new string('ü', 64), "[red]$(x)"];
        Outcome outcome = Run([.. ids.Index().SelectMany(
            id => new[] { "--set", $"sensors[{id.Index}].id={System.Text.Json.JsonSerializer.Serialize(id.Item)}" })]);

        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
        Assert.Equal(ids, Motes()[2..8].Select(mote => Encoding.UTF8.GetString(mote.File.Id)));
        Assert.All(Directory.GetFiles($"{Folder}/motes"), path =>
            Assert.Matches(@"^\d{3}-[\w%.~-]{1,64}\.cfg$", Path.GetFileName(path)));
    }

    [Theory]
    [InlineData("GPIO 25 of esp32-devkit is on ADC2", Mic, Driver + ".pin=25")]
    [InlineData("has no ADC. Use one of: 32, 33", Mic, Driver + ".pin=18")]
    [InlineData("pin: GPIO 7 of esp32-devkit belongs to the flash", Driver + ".pin=7")]
    [InlineData("trigger_pin: GPIO 35 of esp32-devkit is input-only", Driver + ".trigger_pin=35")]
    [InlineData("GPIO 24 of esp32-devkit does not exist", Driver + ".pin=24")]
    [InlineData("carries the link to nanoff", "board=esp32-s3", "hardware.uplink_tx_pin=43")]
    [InlineData("is used twice", Driver + ".pin=25")]
    [InlineData("twice on mote \"s1\": also as hardware.uplink_tx_pin", """leaders=[{"id":"s1","x":0,"y":0}]""",
        "gateway=s1", "hardware.uplink=serial", Driver + ".pin=17")]
    [InlineData("the USB port has its own pins and rate", "hardware.uplink=usb", "hardware.uplink_baud=9600")]
    [InlineData("GPIO 16 of esp32-wrover belongs to the flash memory or the PSRAM", "board=esp32-wrover", Driver + ".pin=16")]
    [InlineData("GPIO 18 of esp32-devkit cannot wake", Pir, "hardware.sleep=light", Driver + ".pin=18")]
    [InlineData("no pin can wake esp32-c3", Pir, "hardware.sleep=light", "board=esp32-c3")]
    [InlineData("needs BLE", Ble, "hardware.nanoff_target=ESP32_REV0")]
    [InlineData("the gateway \"west\" needs", "filter.particles=2000")]
    [InlineData("50,176 with BLE", Ble, """leaders=[{"id":"s1","x":0,"y":0}]""", "gateway=s1", "filter.particles=700")]
    [InlineData("sensor_layout: a layout is for simulations", "sensors=null", """sensor_layout={"kind":"random","count":4}""")]
    [InlineData("need 8 slots of 44 ms in a step. Raise it to 0.369", "step_s=0.3")]
    [InlineData("Raise it to 0.044", "hardware.ping_slot_s=0.03")]
    [InlineData("is no driver for this model", Driver + ".kind=edge")]
    [InlineData("there is no sensor model \"sonar\"", "hardware.drivers.sonar.pin=4")]
    [InlineData("Add wifi_ssid", "hardware.radio=udp")]
    [InlineData("Set NANOMOTE_WIFI_PASSWORD", "hardware.radio=udp", "hardware.wifi_ssid=lab")]
    [InlineData("unknown key", "hardware.wifi_password=x")]
    public void A_refusal_names_its_cause_and_writes_nothing(string cause, params string[] settings)
    {
        Outcome outcome = Run([.. settings.SelectMany(setting => new[] { "--set", setting })]);

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(cause, Assert.Single(outcome.Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
        Assert.False(Path.Exists(Folder));
    }

    private Outcome Run(params string[] more) => Tool.Run(["provision", "test-grid", "--out", Folder, .. more]);

    private LoadedMote[] Motes() =>
        [.. Directory.GetFiles($"{Folder}/motes").Order().Select(path => new LoadedMote(File.ReadAllBytes(path)))];

    private Dictionary<string, string> Contents() => Directory.GetFiles(Folder, "*", SearchOption.AllDirectories)
        .ToDictionary(path => path, path => Convert.ToHexString(File.ReadAllBytes(path)));
}
