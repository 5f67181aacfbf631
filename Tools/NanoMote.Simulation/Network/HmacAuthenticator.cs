using System.Security.Cryptography;
using NanoMote.Motes;

namespace NanoMote.Simulation;

/// <summary>
/// Computes authentication tags on the desktop. It caches recent ones by source and counter, since every receiver of a frame
/// asks for the same.
/// </summary>
internal sealed class HmacAuthenticator(byte[] key) : IAuthenticator, IDisposable
{
    // Where a frame's header has the low bytes of its source and of its counter.
    private const int SourceByte = 6;
    private const int CounterByte = 10;

    private readonly IncrementalHash _hmac = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, key);
    private readonly Dictionary<int, (byte[] Input, byte[] Hash)> _recent = [];

    public void Compute(byte[] frame, int length, byte[] tag)
    {
        ReadOnlySpan<byte> input = frame.AsSpan(0, length);
        int slot = length <= CounterByte ? 0 : (frame[SourceByte] << 4) ^ (frame[CounterByte] & 15);
        if (!_recent.TryGetValue(slot, out (byte[] Input, byte[] Hash) entry) || !input.SequenceEqual(entry.Input))
        {
            _hmac.AppendData(input);
            _recent[slot] = entry = (input.ToArray(), _hmac.GetHashAndReset());
        }

        entry.Hash.AsSpan(0, tag.Length).CopyTo(tag);
    }

    public void Dispose() => _hmac.Dispose();
}
