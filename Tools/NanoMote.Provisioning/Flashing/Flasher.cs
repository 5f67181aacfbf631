using System.Diagnostics;
using NanoMote.Deployments;

namespace NanoMote.Provisioning;

/// <summary>Puts the runtime, the configuration and the firmware on one board after another, and keeps the log.</summary>
internal sealed class Flasher(ProvisionFolder folder, Manifest manifest, Action<string> say, Action<string> warn)
{
    // A board boots in about 2 s, and a radio that keeps failing says so 0.25, 1.75 and 32 s after its first failure.
    private static readonly TimeSpan _listenTime = TimeSpan.FromSeconds(5);

    // In this order, so that a power cut leaves one whole. See StoredConfig.
    private static readonly string[] _copies = [@"I:\nanomote-a.cfg", @"I:\nanomote-b.cfg"];

    private readonly List<FlashedMote> _log =
        [.. folder.ReadJson<FlashLog>(FlashLog.Name, "Delete it to flash every board again.")?.Motes ?? []];

    /// <summary>The release of nanoFramework to install; by default the newest, and only where the board's will not do.</summary>
    public string? RuntimeVersion { get; init; }

    public bool IsDone(ManifestMote mote, FirmwareImage image) =>
        _log.Any(entry => entry.Id == mote.Id && entry.Contents == ContentsOf(mote, image));

    /// <summary>The mote of this network that a board was last flashed as, if any.</summary>
    public ManifestMote? MoteOf(ConnectedBoard board) => manifest.Motes.FirstOrDefault(
        mote => board.Serial is not null && _log.Any(entry => entry.Id == mote.Id && entry.Serial == board.Serial));

    /// <summary>The commands that flashing a mote may run.</summary>
    public IEnumerable<string> Commands(Nanoff nanoff, ManifestMote mote, string imagePath) =>
    [
        nanoff.Show(nanoff.Details),
        nanoff.Show(nanoff.ChipDetails) + "  (if nanoFramework does not answer)",
        nanoff.Show(nanoff.Update(mote.NanoffTarget, RuntimeVersion)) + "  (if the board's runtime will not do)",
        nanoff.Show(nanoff.SetNetwork("FILE")) + "  (to forget a stored access point)",
        $"{nanoff.Show(nanoff.SendFiles("FILE"))}  ({folder.PathOf(mote)} to {string.Join(" and ", _copies)})",
        nanoff.Show(nanoff.Deploy(imagePath)),
    ];

    /// <summary>Refuses a board that is already another mote of this network.</summary>
    public void RefuseOtherMote(ConnectedBoard board, ManifestMote mote)
    {
        if (MoteOf(board) is { } other && other.Id != mote.Id)
        {
            throw new InputException(
                $"This board is mote {Wording.Quote(other.Id)}. Connect the one for {Wording.Quote(mote.Id)} and "
                + "run this again, or name it with --mote to give this board its place.");
        }
    }

    /// <summary>Gives a board all that a mote needs but its program. The mote is then due until <see cref="Start"/>.</summary>
    public void Configure(ConnectedBoard board, ManifestMote mote, params FirmwareImage[] images)
    {
        // An update that is broken off leaves no runtime, so whatever this board was, it is no longer done.
        if (MoteOf(board) is { } former)
        {
            Record(_log.First(entry => entry.Id == former.Id) with { Contents = "" });
        }

        Array.ForEach(images, image => board.RequireRuntime(mote.NanoffTarget, RuntimeVersion, image));
        if (_log.Any(old => old.Id == mote.Id && old.KeyId == manifest.KeyId && old.Serial != board.Serial))
        {
            warn($"{Wording.Quote(mote.Id)} was another board, whose frame counter this one lacks. "
                + "Provision with --new-key, and flash all.");
        }

        Record(new(mote.Id, manifest.KeyId, "", board.Serial));
        if (!board.TryForgetAccessPoint())
        {
            warn("nanoff could not clear the board's Wi-Fi settings. If another program has stored an access point there, "
                + "the radio will leave the network's channel. Press the reset button, and flash this mote again with --mote.");
        }

        Array.ForEach(_copies, copy => board.SendFile(folder.PathOf(mote), copy));
    }

    /// <summary>Writes the mote's program, and listens to its start. It is done unless it reports what stops it.</summary>
    public void Start(ConnectedBoard board, ManifestMote mote, FirmwareImage image)
    {
        bool BreaksEspNow(BoardMessage message) => message.FailedDevice == "radio" && image.UsesEspNow;

        board.Deploy(image);
        List<BoardMessage> said = Listen(board);
        if (said.Exists(BreaksEspNow) && !board.HasNewRuntime && RuntimeVersion is null)
        {
            say("The radio fails under the runtime that the board had.");
            board.InstallRuntime(mote.NanoffTarget, null, image);
            board.Deploy(image);
            said = Listen(board);
        }

        if (said.Find(message => message.IsFatal || BreaksEspNow(message)) is { } fault)
        {
            throw new InputException($"Mote {Wording.Quote(mote.Id)} does not work. It says: {fault.Text.TrimEnd('.')}."
                + (fault.IsFatal ? "" : $" {board.EspNowCure}"));
        }

        // A sensor need not be wired yet, nor an access point in reach.
        foreach (BoardMessage failure in said.Where(line => line.FailedDevice is not null).DistinctBy(line => line.FailedDevice))
        {
            warn($"{Wording.Quote(mote.Id)} says: {failure.Text}");
        }

        Record(new(mote.Id, manifest.KeyId, ContentsOf(mote, image), board.Serial));
    }

    private static string ContentsOf(ManifestMote mote, FirmwareImage image) =>
        $"{mote.NanoffTarget} {image.Sha256} {mote.Sha256}";

    private List<BoardMessage> Listen(ConnectedBoard board)
    {
        List<BoardMessage> said = [];
        Stopwatch watch = Stopwatch.StartNew();
        try
        {
            foreach (string? line in board.ConsoleLines().TakeWhile(_ => watch.Elapsed < _listenTime))
            {
                if (BoardMessage.Parse(line) is { } message)
                {
                    say($"  The board says: {message.Text}");
                    said.Add(message);
                }
            }
        }
        catch (InputException fault)
        {
            // All has been written, so a board that is pulled out now is done.
            say($"  Its start could not be heard: {fault.Message}");
        }

        return said;
    }

    private void Record(FlashedMote entry)
    {
        _log.RemoveAll(old => old.Id == entry.Id || (entry.Serial is not null && old.Serial == entry.Serial));
        _log.Add(entry);
        folder.WriteJson(FlashLog.Name, new FlashLog(_log));
    }
}
