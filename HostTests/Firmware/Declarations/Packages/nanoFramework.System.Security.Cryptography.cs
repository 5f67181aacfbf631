using NanoMote.Declarations;

namespace System.Security.Cryptography;

internal static class HMACSHA256
{
    public static byte[] HashData(byte[] key, byte[] source) => Chip.Current.Hmac(key, source);
}
