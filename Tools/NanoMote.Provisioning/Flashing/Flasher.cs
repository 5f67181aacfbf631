using System.Text.Json;
using System.Text.RegularExpressions;
using NanoMote.Deployments;

namespace NanoMote.Provisioning;

/// <summary>Puts the runtime, the configuration and the firmware on one board after another, and keeps the log.</summary>
internal sealed partial class Flasher(
    ProvisionFolder folder, Manifest manifest, Nanoff nanoff, Action<string> say, Action<string> warn)
{
    private const string ListName = "nanoff-files.json";

    // In this order, so that a power cut leaves one whole. See StoredConfig.
    private static readonly string[] _copies = [@"I:\nanomote-a.cfg", @"I:\nanomote-b.cfg"];

    private readonly List<FlashedMote> _log =
        [.. folder.ReadJson<FlashLog>(FlashLog.Name, "Delete it to flash every board again.")?.Motes ?? []];

    /// <summary>The release of nanoFramework to install; by default the newest, and only where the board's will not do.</summary>
    public string? RuntimeVersion { get; init; }

    public bool IsDone(ManifestMote mote, FirmwareImage image) =>
        _log.Any(entry => entry.Id == mote.Id && entry.Contents == ContentsOf(mote, image));

    /// <summary>The commands that <see cref="Flash"/> may run.</summary>
    public IEnumerable<string> Commands(ManifestMote mote, string imagePath) =>
    [
        nanoff.Show(nanoff.Details),
        nanoff.Show(nanoff.Update(mote.NanoffTarget, RuntimeVersion))
            + (RuntimeVersion is null ? "  (if the board's runtime will not do)" : ""),
        $"{nanoff.Show(nanoff.SendFiles(folder.PathOf(ListName)))}  ({folder.PathOf(mote)} to {string.Join(" and ", _copies)})",
        nanoff.Show(nanoff.Deploy(imagePath)),
    ];

    /// <param name="mote">What the board is to be.</param>
    /// <param name="image">Its firmware.</param>
    /// <param name="mayReassign">Whether the board may be one that is already another mote of this network.</param>
    /// <param name="cancellation">Stops nanoff.</param>
    public void Flash(ManifestMote mote, FirmwareImage image, bool mayReassign, CancellationToken cancellation)
    {
        DeviceDetails? board = DeviceDetails.Parse(nanoff.Run(nanoff.Details, null, cancellation).Output);
        if (!mayReassign && OtherMote(mote, board?.Serial) is { } other)
        {
            throw new InputException(
                $"This board is mote {Wording.Quote(other.Id)}. Connect the one for {Wording.Quote(mote.Id)} and "
                + "run this again, or name it with --mote to give this board its place.");
        }

        if (RuntimeVersion is not null || board is null || board.Target != mote.NanoffTarget || board.Lack(image) is not null)
        {
            say($"Installing nanoFramework {mote.NanoffTarget}.");
            nanoff.Require(nanoff.Update(mote.NanoffTarget, RuntimeVersion), Echo, cancellation);
            board = DeviceDetails.Parse(nanoff.Require(nanoff.Details, null, cancellation)) ?? throw new InputException(
                $"The image {mote.NanoffTarget} does not start on this board. "
                    + "Check the deployment's board and hardware.nanoff_target.");
        }

        if (board.Lack(image) is { } lack)
        {
            throw new InputException($"The board's runtime, {board.Target}, {lack}");
        }

        if (_log.Any(old => old.Id == mote.Id && old.KeyId == manifest.KeyId && old.Serial != board.Serial))
        {
            warn($"{Wording.Quote(mote.Id)} was another board, whose frame counter this one lacks. "
                + "Provision with --new-key, and flash all.");
        }

        Record(new(mote.Id, manifest.KeyId, "", board.Serial));
        SendConfiguration(mote, cancellation);

        // This comes last because it ends with a reboot.
        nanoff.Require(nanoff.Deploy(image.Path), Echo, cancellation);
        Record(new(mote.Id, manifest.KeyId, ContentsOf(mote, image), board.Serial));
    }

    private static string ContentsOf(ManifestMote mote, FirmwareImage image) =>
        $"{mote.NanoffTarget} {image.Sha256} {mote.Sha256}";

    [GeneratedRegex(@"^Deploying file .*\.\.\.OK$", RegexOptions.Multiline)]
    private static partial Regex FileSent();

    private FlashedMote? OtherMote(ManifestMote mote, string? serial) => _log.FirstOrDefault(
        entry => serial is not null && entry.Serial == serial && entry.Id != mote.Id
            && manifest.Motes.Any(known => known.Id == entry.Id));

    /// <summary>
    /// nanoff goes on, and ends with status 0, when a file fails. So each copy has a run of its own, and must say OK.
    /// </summary>
    private void SendConfiguration(ManifestMote mote, CancellationToken cancellation)
    {
        string list = Path.GetFullPath(folder.PathOf(ListName));
        foreach (string copy in _copies)
        {
            var files = new[] { new { DestinationFilePath = copy, SourceFilePath = Path.GetFullPath(folder.PathOf(mote)) } };
            OutputFile.Write(list, writer => writer.Write(JsonSerializer.Serialize(new { Files = files })));
            try
            {
                if (!FileSent().IsMatch(nanoff.Require(nanoff.SendFiles(list), Echo, cancellation)))
                {
                    throw new InputException(
                        $"nanoff could not write {copy} on the board. Press its reset button, and run this again.");
                }
            }
            finally
            {
                File.Delete(list);
            }
        }
    }

    private void Record(FlashedMote entry)
    {
        _log.RemoveAll(old => old.Id == entry.Id || (entry.Serial is not null && old.Serial == entry.Serial));
        _log.Add(entry);
        folder.WriteJson(FlashLog.Name, new FlashLog(_log));
    }

    private void Echo(string line) => say($"  {line}");
}
