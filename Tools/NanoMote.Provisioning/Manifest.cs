using System.Security.Cryptography;
using NanoMote.Planning;

namespace NanoMote.Provisioning;

/// <summary>What a provisioned folder holds. It has no secret in it.</summary>
/// <param name="Format">1.</param>
/// <param name="Name">The deployment's.</param>
/// <param name="Board">The name of its board profile.</param>
/// <param name="KeyId">Tells one key from another, and reveals nothing of it.</param>
/// <param name="Motes">In the order of flashing.</param>
internal sealed record Manifest(int Format, string Name, string Board, string KeyId, IReadOnlyList<ManifestMote> Motes)
{
    public const int CurrentFormat = 1;

    public static string Digest(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));
}

/// <summary>One board. A tag has no address, position or heap figure.</summary>
internal sealed record ManifestMote(string Id, string Role, string Firmware, string NanoffTarget, string File, string Sha256)
{
    public int? Address { get; init; }

    public double? X { get; init; }

    public double? Y { get; init; }

    public int? PingSlot { get; init; }

    /// <summary>What the mote's own code needs, without the firmware's share.</summary>
    public int? HeapBytes { get; init; }

    public IReadOnlyList<Wire> Wires { get; init; } = [];
}
