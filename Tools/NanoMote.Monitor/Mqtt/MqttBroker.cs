using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;
using NanoMote.Deployments;

namespace NanoMote.Monitor;

/// <summary>
/// Where a broker is, and how to be let in. No message quotes the address as typed, which might hold a password.
/// </summary>
internal sealed class MqttBroker
{
    public const string UserVariable = "NANOMOTE_MQTT_USER";
    public const string PasswordVariable = "NANOMOTE_MQTT_PASSWORD";

    private readonly string _host;
    private readonly int _port;
    private readonly bool _usesTls;
    private readonly X509Certificate2Collection? _authorities;
    private readonly string? _user;
    private readonly string? _password;

    public MqttBroker(string address, string? secretsPath, string? caPath)
    {
        string whole = address.Contains("://", StringComparison.Ordinal) ? address : $"mqtt://{address}";
        if (!Uri.TryCreate(whole, UriKind.Absolute, out Uri? url)
            || url is not { Scheme: "mqtt" or "mqtts", UserInfo: "", PathAndQuery: "/", Fragment: "" }
            || url is not { Host.Length: > 0, Port: not 0 })
        {
            throw new InputException(
                "--mqtt needs mqtt://HOST[:PORT] or mqtts://HOST[:PORT], and nothing more. A user and password "
                + $"go in {UserVariable} and {PasswordVariable}, or in a file for --mqtt-secrets.");
        }

        (_host, _usesTls) = (url.IdnHost, url.Scheme == "mqtts");
        _port = url.Port > 0 ? url.Port : _usesTls ? 8883 : 1883;
        _authorities = caPath is null ? null
            : _usesTls ? ReadAuthorities(caPath)
            : throw new InputException("--mqtt-ca is for TLS. Give --mqtt an address that begins with mqtts://.");
        (_user, _password) = secretsPath is null
            ? (Variable(UserVariable), Variable(PasswordVariable))
            : ReadSecrets(secretsPath);
        if (_user is null && _password is not null)
        {
            throw new InputException($"{PasswordVariable} is set, but {UserVariable} is not. Set both, or neither.");
        }

        ExposesPassword = _password is not null && !_usesTls && !url.IsLoopback;
    }

    public string Name => $"{_host}:{_port}";

    public bool ExposesPassword { get; }

    public MqttClientOptionsBuilder Options()
    {
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder().WithTcpServer(_host, _port)
            .WithProtocolVersion(MqttProtocolVersion.V311).WithKeepAlivePeriod(TimeSpan.FromSeconds(15));
        options = _user is null ? options : options.WithCredentials(_user, _password);
        return !_usesTls ? options : options.WithTlsOptions(tls =>
        {
            // A private authority seldom publishes a list of revocations.
            tls.UseTls().WithTargetHost(_host).WithRevocationMode(X509RevocationMode.NoCheck);
            if (_authorities is not null)
            {
                tls.WithTrustChain(_authorities);
            }
        });
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static string ReadText(string path)
    {
        using InputText file = InputText.Open(path, maxMegabytes: 1);
        return file.ReadToEnd();
    }

    private static (string?, string?) ReadSecrets(string path) =>
        ReadText(path).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries) is [var user, var password]
            ? (user, password)
            : throw new InputException($"{path}: this must have two lines, the broker's user and then the password.");

    private static X509Certificate2Collection ReadAuthorities(string path)
    {
        X509Certificate2Collection found = [];
        try
        {
            found.ImportFromPem(ReadText(path));
        }
        catch (CryptographicException)
        {
            found.Clear();
        }

        return found.Count > 0 ? found : throw new InputException(
            $"{path}: there is no sound certificate in it. Give --mqtt-ca the authority's certificate in PEM form.");
    }
}
