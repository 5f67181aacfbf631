using System;
using System.Security.Cryptography;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>The platform's HMAC-SHA256. It takes whole arrays only, so the authenticated bytes are copied to one.</summary>
internal sealed class HmacAuthenticator(byte[] key) : IAuthenticator
{
    private readonly byte[] _key = key;
    private byte[] _input = new byte[0];

    public void Compute(byte[] frame, int length, byte[] tag)
    {
        if (_input.Length != length)
        {
            _input = new byte[length];
        }

        Array.Copy(frame, 0, _input, 0, length);
        Array.Copy(HMACSHA256.HashData(_key, _input), 0, tag, 0, tag.Length);
    }
}
