using System.Text;
using NanoMote.Deployments;

namespace NanoMote.Planning;

/// <summary>Finds the access point's password. No message quotes it.</summary>
internal static class WifiPassword
{
    public const string Variable = "NANOMOTE_WIFI_PASSWORD";

    /// <summary>The one line of a secrets file, or else the environment's; null if there is neither.</summary>
    public static string? Find(string? secretsPath)
    {
        using InputText? file = secretsPath is null ? null : InputText.Open(secretsPath, maxMegabytes: 1);
        string? password = file?.ReadToEnd().TrimEnd('\r', '\n') ?? Environment.GetEnvironmentVariable(Variable);
        return password is null or "" || (Encoding.UTF8.GetByteCount(password) is >= 8 and <= 64 && !password.Any(char.IsControl))
            ? password
            : throw new InputException(
                $"{secretsPath ?? Variable}: a Wi-Fi password is one line of 8 to 64 bytes. "
                    + "Put the password there, and nothing else.");
    }
}
