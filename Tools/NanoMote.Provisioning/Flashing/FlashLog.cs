namespace NanoMote.Provisioning;

/// <summary>Which motes have been flashed, with what. It lets a walk through the boards be resumed.</summary>
internal sealed record FlashLog(IReadOnlyList<FlashedMote> Motes)
{
    public const string Name = "flashed.json";
}

/// <param name="Id">The mote.</param>
/// <param name="KeyId">The key that it was given.</param>
/// <param name="Contents">Its image's name and the digests of its firmware and configuration; empty while it is written.</param>
/// <param name="Serial">The board's serial number, if it has one.</param>
internal sealed record FlashedMote(string Id, string KeyId, string Contents, string? Serial = null);
