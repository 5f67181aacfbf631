using System.Text.Json;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.Planning;
using NanoMote.Provisioning;

namespace NanoMote.HostTests.Images;

/// <summary>These run the real SDK, with the stand-in feed as its only source.</summary>
public sealed class FirmwareCommandTests : IDisposable
{
    private readonly Tool _tool = new();
    private readonly string _feed;
    private readonly string _out;

    public FirmwareCommandTests()
    {
        _feed = StandInFeed.Write(_tool.PathOf("the feed & more"));
        _out = _tool.PathOf("José's images (1)");
    }

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void A_network_gets_its_images_from_the_tested_assemblies_and_again_only_when_an_input_or_the_image_differs()
    {
        const string Trap = "<Project><Target Name='Trap' BeforeTargets='Restore;Images'><Error Text='No' /></Target></Project>";
        _tool.Write("Directory.Build.props", Trap);
        _tool.Write("global.json", """{ "sdk": { "version": "3.1.100" } }""");
        StandInFeed.Add(_feed, DevicePackage.EspNow, "1.0.3");
        StandInFeed.Add(_feed, DevicePackage.EspNow, "1.0.9", [DevicePackage.Events with { Version = "1.11.99" }]);
        StandInFeed.Add(_feed, DevicePackage.Events, "1.11.99");
        StandInFeed.Add(_feed, DevicePackage.EspNow, "2.0.1");
        string network = Provision("protocol=fusion", "board=esp32-wrover"), sensor = Path.Join(_out, "NanoMote.Sensor.bin");

        Assert.Contains("nanoFramework.EspNow is 1.0.7", Build(network, "--feed", _feed));

        Assert.Equal(
            ["NanoMote.Leader-Fusion.bin", "NanoMote.Sensor.bin"],
            Directory.GetFiles(_out, "*.bin").Select(Path.GetFileName).Order());
        string leader = Path.Join(_out, "NanoMote.Leader-Fusion.bin");
        Assert.Equal("mscorlib", FirmwareImage.Load(leader).Natives[0].Name);
        Assert.True(Holds(leader, typeof(NanoMote.Leaders.LeaderMote)) && Holds(leader, typeof(NanoMote.Fusion.FusionExtension)));
        Assert.False(Holds(leader, typeof(NanoMote.MultiTarget.MultiTargetExtension))
            || Holds(sensor, typeof(NanoMote.Leaders.LeaderMote)));

        // The feed and the version are remembered, and the packages are kept.
        StandInFeed.Add(_feed, DevicePackage.EspNow, "1.0.8");
        Directory.Move(_feed, _tool.PathOf("away"));
        Assert.DoesNotContain("Building", Build(network));
        byte[] whole = File.ReadAllBytes(sensor);
        File.WriteAllBytes(sensor, whole[..^4]);
        Assert.StartsWith("Building Sensor.", Build(network));
        Assert.Equal(whole, File.ReadAllBytes(sensor));

        DeviceProgram program = ImageSpec.Plain[0].Program;
        Assert.True(new ImageFolder(_out, _ => { }).IsCurrent(program));
        Assert.False(new ImageFolder(_out, _ => { }) { EspNowVersion = "1.0.8" }.IsCurrent(program));
        Assert.False(new ImageFolder(_out, _ => { }) { Feed = _tool.PathOf("away") }.IsCurrent(program));
        Assert.False(new ImageFolder(_out, _ => { }).IsCurrent(program with { Uses = [typeof(NanoMote.Leaders.LeaderMote)] }));
        Assert.False(new ImageFolder(_out, _ => { }).IsCurrent(program with { Parts = [.. program.Parts, FirmwarePart.Udp] }));
    }

    [Fact]
    public void A_failed_restore_names_its_cure_and_following_it_works()
    {
        string network = Provision();
        string gpio = StandInFeed.Add(_feed, DevicePackage.Gpio, DevicePackage.Gpio.Version!);
        File.Delete(StandInFeed.Add(_feed, DevicePackage.EspNow, StandInFeed.EspNowVersion));
        File.Move(gpio, _tool.PathOf("gpio"));
        AssertRefused([network, "--feed", _feed], $"There is no {DevicePackage.Gpio.Id} {DevicePackage.Gpio.Version} in");

        File.Move(_tool.PathOf("gpio"), gpio);
        AssertRefused([network, "--feed", _feed], "no nanoFramework.EspNow 1.x", "hardware.radio=udp", "hardware.wifi_ssid=");
        Assert.Empty(Directory.GetFiles(_out));

        Provision("hardware.radio=udp", "hardware.wifi_ssid=NAME");
        Assert.StartsWith("Building LeaderUdp, SensorUdp.", Build(network, "--feed", _feed));
    }

    [Fact]
    public void The_library_gets_its_pe_files_and_the_conformance_program_is_built()
    {
        Build("--image", "library", "--image", "Conformance", "--feed", _feed);

        Assert.All(
            from assembly in Programs.Library.Assemblies
            from extension in (string[])["dll", "pe", "pdbx"]
            select Path.Join(_out, "assemblies", "Library", $"{assembly.GetName().Name}.{extension}"),
            file => Assert.True(File.Exists(file), file));
        Assert.True(Holds(Path.Join(_out, "NanoMote.Conformance.bin"), typeof(NanoMote.Conformance.Suite)));
        Assert.Single(Directory.GetFiles(_out, "*.bin"));
    }

    [Fact]
    public void With_no_sdk_no_feed_or_an_esp_now_that_does_not_fit_the_message_has_a_cure_that_works()
    {
        ImageFolder folder = new(_out, _ => { }) { Feed = _feed, Dotnet = _tool.PathOf("no-dotnet") };
        InputException fault = Assert.Throws<InputException>(() => folder.Build([Programs.Library], default));
        Assert.Contains("Install the .NET SDK", fault.Message);

        string record = JsonSerializer.Serialize(new { feed = _tool.PathOf("gone"), images = new { } });
        File.WriteAllText(Path.Join(_out, ImageFolder.RecordName), record);
        AssertRefused(["--image", "Sensor"], "No packages came from", "give --feed");

        StandInFeed.Add(_feed, DevicePackage.EspNow, "1.0.8", dll: StandInFeed.DllOf(DevicePackage.Sntp));
        AssertRefused(["--image", "Sensor", "--feed", _feed], "does not build with these packages", "--esp-now-version");

        Assert.Contains("EspNow is 1.0.7", Build("--image", "Sensor", "--feed", _feed, "--esp-now-version", "1.0.7"));
    }

    [Fact]
    public void Bad_arguments_are_refused_before_anything_is_built()
    {
        string[] common = ["firmware", "--out", _out];
        Tool.Refuses([.. common, "--feed", _tool.PathOf("none")], "neither a folder nor an https URL");
        Tool.Refuses(["firmware", "--out", _tool.PathOf("a;b"), "--feed", _feed], "misreads the \";\"", "Use another folder");
        Tool.Refuses([.. common, "--feed", _feed, "--image", "Leeder"], "\"Leeder\"", "Leader");
        Tool.Refuses([.. common, "--feed", _feed, "--esp-now-version", "1.0.0;$(X)"], "is not a version");
        Tool.Refuses([.. common, "--feed", _feed, _tool.PathOf("none")], "nothing has been provisioned");
        Assert.False(Directory.Exists(_out));
    }

    private static bool Holds(string image, Type type) =>
        File.ReadAllBytes(image).AsSpan().IndexOf(File.ReadAllBytes(type.Assembly.Location)) >= 0;

    private string Provision(params string[] settings)
    {
        Tool.Json(
        [
            "provision", "test-grid", "--out", _tool.PathOf("net"), "--secrets", _tool.Write("secret", "a password"),
            .. settings.SelectMany(setting => new[] { "--set", setting }),
        ]);
        return _tool.PathOf("net");
    }

    private string Build(params string[] args)
    {
        Outcome outcome = Tool.Run(["firmware", "--out", _out, .. args]);
        Assert.True(outcome.Status == 0, outcome.Error);
        return outcome.Output;
    }

    private void AssertRefused(string[] args, params string[] parts)
    {
        Outcome outcome = Tool.Run(["firmware", "--out", _out, .. args]);
        Assert.Equal(2, outcome.Status);
        Assert.Matches(@"\Ananomote: [^\n]+\n\z", outcome.Error);
        Assert.All(parts, part => Assert.True(outcome.Error.Contains(part), $"No [{part}] in: {outcome.Error}"));
    }
}
