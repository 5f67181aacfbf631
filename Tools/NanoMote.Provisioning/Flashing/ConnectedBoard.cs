using System.Text.Json;
using System.Text.RegularExpressions;
using NanoMote.Deployments;

namespace NanoMote.Provisioning;

/// <summary>The board that is on the port now, and the steps that nanoff does to it. Any of them can be done again.</summary>
internal sealed partial class ConnectedBoard
{
    // A new runtime formats its file system at its first boot, and does not answer until that is done.
    private const int QueriesAfterInstall = 3;

    private readonly Nanoff _nanoff;
    private readonly Action<string> _say;
    private readonly CancellationToken _cancellation;

    /// <summary>Finds out which board it is, and writes nothing.</summary>
    public ConnectedBoard(Nanoff nanoff, Action<string> say, CancellationToken cancellation)
    {
        (_nanoff, _say, _cancellation) = (nanoff, say, cancellation);
        Runtime = Query();
        Serial = Runtime?.Serial;
        if (Runtime is null)
        {
            // It may be new, or a mote that is asleep or busy. The boot loader tells which, and the reset after it wakes a mote.
            Serial = DeviceDetails.SerialOfChip(nanoff.Require(nanoff.ChipDetails, null, cancellation));
            Runtime = Query();
        }
    }

    /// <summary>Null while no nanoFramework answers.</summary>
    public DeviceDetails? Runtime { get; private set; }

    /// <summary>Null if it has none.</summary>
    public string? Serial { get; private set; }

    /// <summary>Whether its runtime has been installed since it was connected.</summary>
    public bool HasNewRuntime { get; private set; }

    /// <summary>The cure for a radio that fails under this runtime. A faulty ESP-NOW has the checksum of a sound one.</summary>
    public string EspNowCure =>
        $"Some releases of nanoFramework have a faulty ESP-NOW, and this board has {Runtime?.Target} {Runtime?.Version}. "
        + $"Give --runtime-version another, from \"nanoff --listtargets --platform esp32\", or {DeviceDetails.UdpCure}.";

    /// <summary>Installs the release that is asked for, or else the newest if the board's runtime cannot run the image.</summary>
    public void RequireRuntime(string target, string? version, FirmwareImage image)
    {
        if (Runtime is null || Runtime.Target != target || Runtime.Lack(image) is not null
            || (version ?? Runtime.Version) != Runtime.Version)
        {
            InstallRuntime(target, version, image);
        }
    }

    public void InstallRuntime(string target, string? version, FirmwareImage image)
    {
        _say($"Installing nanoFramework {target}. This takes a minute or two, in which nanoff prints little.");
        (int status, string output) = _nanoff.Run(_nanoff.Update(target, version), Echo, _cancellation);
        if (status != 0)
        {
            // The verbosity that an update needs gives a code without its reason. Asking the chip again gives the reason.
            _nanoff.Require(_nanoff.ChipDetails, null, _cancellation);
            throw _nanoff.Fault(NanoffFault.Explain(status, output));
        }

        Runtime = Enumerable.Range(0, QueriesAfterInstall).Select(_ => Query()).FirstOrDefault(found => found is not null)
            ?? throw _nanoff.Fault($"the runtime {target} does not start on this board. Press its reset button and run this "
                + "again, or provision again with the right board or hardware.nanoff_target, such as ESP32_REV0 for an "
                + "old ESP32.");
        (Serial, HasNewRuntime) = (Runtime.Serial, true);
        if (Runtime.Lack(image) is { } lack)
        {
            throw new InputException($"The board's runtime, {Runtime.Target} {Runtime.Version}, {lack}");
        }
    }

    /// <summary>
    /// Makes the board forget an access point that an earlier program stored, which outlives an update. The runtime would
    /// look for it at every boot, and take the radio off the network's channel. False if the board refused.
    /// </summary>
    public bool TryForgetAccessPoint()
    {
        // nanoff parses both DNS addresses if the board has fixed ones, even though it is told to use DHCP.
        var station = new
        {
            Ssid = "",
            ConfigurationOption = "Enable",
            DhcpEnabled = true,
            IPv4DNSAddress1 = "0.0.0.0",
            IPv4DNSAddress2 = "0.0.0.0",
        };
        int status = WithJsonFile(
            new { WirelessClient = station }, path => _nanoff.Run(_nanoff.SetNetwork(path), Echo, _cancellation).Status);
        return _nanoff.Port.IsPresent ? status == 0 : throw _nanoff.Fault(NanoffFault.PulledOut);
    }

    /// <summary>nanoff ends with status 0 when a file fails. So each has a run of its own, and must say OK.</summary>
    public void SendFile(string source, string destination)
    {
        var files = new[] { new { DestinationFilePath = destination, SourceFilePath = Path.GetFullPath(source) } };
        string output =
            WithJsonFile(new { Files = files }, path => _nanoff.Require(_nanoff.SendFiles(path), Echo, _cancellation));
        if (!FileSent().IsMatch(output))
        {
            throw _nanoff.Fault(
                $"nanoff could not write {destination} on the board. Press its reset button, and run this again.");
        }
    }

    /// <summary>Writes a program, and reboots the board.</summary>
    public void Deploy(FirmwareImage image) => _nanoff.Require(_nanoff.Deploy(image.Path), Echo, _cancellation);

    /// <inheritdoc cref="IBoardPort.Lines"/>
    public IEnumerable<string?> ConsoleLines() => _nanoff.Port.Lines(_cancellation);

    /// <summary>The file holds no secret.</summary>
    private static TResult WithJsonFile<TValue, TResult>(TValue value, Func<string, TResult> use)
    {
        string path = Path.Join(Path.GetTempPath(), $"nanomote-{Guid.NewGuid():N}.json");
        OutputFile.Write(path, writer => writer.Write(JsonSerializer.Serialize(value)));
        try
        {
            return use(path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    [GeneratedRegex(@"^Deploying file .*\.\.\.OK$", RegexOptions.Multiline)]
    private static partial Regex FileSent();

    private DeviceDetails? Query() => DeviceDetails.Parse(_nanoff.Run(_nanoff.Details, null, _cancellation).Output);

    private void Echo(string line) => _say($"  {line}");
}
