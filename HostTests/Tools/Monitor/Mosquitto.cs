using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using NanoMote.HostTests.Cli;
using NanoMote.Monitor;

namespace NanoMote.HostTests.Monitor;

/// <summary>A real broker on loopback that wants TLS and a password, and a subscriber to all of it.</summary>
internal sealed class Mosquitto : IDisposable
{
    public const string Password = "open sesame 4711";

    private readonly Tool _files = new();
    private readonly ConcurrentQueue<(string Topic, string Payload)> _heard = new();
    private readonly int _port = FreePort();
    private IMqttClient? _subscriber;
    private Process? _process;

    public string Url => $"mqtts://127.0.0.1:{_port}";

    public string Secrets => _files.PathOf("secrets");

    public string Authority => _files.PathOf("cert.pem");

    public string[] Options => ["--mqtt", Url, "--mqtt-secrets", Secrets, "--mqtt-ca", Authority];

    public IEnumerable<(string Topic, string Payload)> Heard => _heard;

    public static async Task<Mosquitto> StartAsync()
    {
        Skip.If(Find("mosquitto") is null
            || Find("mosquitto_passwd") is null, "There is no mosquitto. Install it, as .ci/run does.");
        Mosquitto broker = new();
        broker.Configure();
        await broker.RestartAsync();
        return broker;
    }

    /// <summary>Kills the broker, which forgets everything, and starts it again.</summary>
    public async Task RestartAsync()
    {
        Stop();
        _heard.Clear();
        _process = Process.Start(Find("mosquitto")!, ["-c", _files.PathOf("broker.conf")]);
        await Polling.Until("the broker", () => _process.HasExited || Answers());
        _subscriber = new MqttClientFactory().CreateMqttClient();
        _subscriber.ApplicationMessageReceivedAsync += news =>
        {
            _heard.Enqueue((news.ApplicationMessage.Topic, news.ApplicationMessage.ConvertPayloadToString()));
            return Task.CompletedTask;
        };
        await _subscriber.ConnectAsync(new MqttBroker(Url, Secrets, Authority).Options().Build());
        await _subscriber.SubscribeAsync("#");
    }

    public Task Hears(string topic, string text) => Polling.Until(
        $"{text} on {topic}", () =>
            _heard.Any(note => note.Topic == topic && note.Payload.Contains(text, StringComparison.Ordinal)));

    public void Dispose()
    {
        Stop();
        _files.Dispose();
    }

    private static string? Find(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Append("/usr/sbin").Select(folder => Path.Join(folder, name)).FirstOrDefault(File.Exists);

    private static int FreePort()
    {
        using TcpListener probe = new(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    private bool Answers()
    {
        try
        {
            new TcpClient("127.0.0.1", _port).Dispose();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private void Configure()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest request = new("CN=test broker", key, HashAlgorithmName.SHA256);
        SubjectAlternativeNameBuilder names = new();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 certificate =
            request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
        _files.Write("secrets", $"tester\n{Password}\n");
        using Process hashing =
            Process.Start(Find("mosquitto_passwd")!, ["-b", "-c", _files.PathOf("passwords"), "tester", Password]);
        hashing.WaitForExit();
        _files.Write("broker.conf", $"""
            user {Environment.UserName}
            log_dest none
            listener {_port} 127.0.0.1
            password_file {_files.PathOf("passwords")}
            certfile {_files.Write("cert.pem", certificate.ExportCertificatePem())}
            keyfile {_files.Write("key.pem", key.ExportPkcs8PrivateKeyPem())}

            """);
    }

    private void Stop()
    {
        _subscriber?.Dispose();
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
    }
}
