using System.Buffers.Binary;
using System.Security.Cryptography;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>
/// What provisioning adds to a deployment, and the numbers that follow from the key and go on the air in the clear.
/// </summary>
internal sealed class NetworkSecrets(byte[] key, string? wifiPassword)
{
    private readonly byte[] _derived = HMACSHA256.HashData(key, "nanoMote public numbers"u8);

    /// <summary>Those of a network that is only simulated.</summary>
    public static NetworkSecrets None { get; } = new(new byte[ConfigFormat.KeyBytes], "");

    public byte[] Key => key;

    public string? WifiPassword => wifiPassword;

    /// <summary>Tells the network's frames from a neighbour's.</summary>
    public int Network => BinaryPrimitives.ReadUInt16BigEndian(_derived);

    public int TagId => BinaryPrimitives.ReadInt32BigEndian(_derived.AsSpan(2)) & int.MaxValue;

    /// <summary>Tells one key from another, and reveals nothing of it.</summary>
    public string KeyId => Convert.ToHexStringLower(_derived, 8, 4);
}
