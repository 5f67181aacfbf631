using System.Net.Sockets;
using System.Security.Authentication;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace NanoMote.Monitor;

/// <summary>
/// Until it is disposed, publishes whatever has changed in a field's state. It queues nothing, so a broker that is slow or away
/// costs the monitor neither time nor memory, and gets the whole present state when it is back.
/// </summary>
internal sealed class MqttOutlet : IDisposable
{
    private static readonly TimeSpan _period = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan _retry = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan _timeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan _disconnectTimeout = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stop = new();
    private readonly MqttBroker _broker;
    private readonly MqttTopics _topics;
    private readonly Func<Snapshot> _snapshot;
    private readonly Task _running;

    /// <param name="broker">Where to publish.</param>
    /// <param name="topics">What to publish.</param>
    /// <param name="snapshot">Gives the present state.</param>
    /// <param name="tell">Gets each new problem once, and null on connecting.</param>
    public MqttOutlet(MqttBroker broker, MqttTopics topics, Func<Snapshot> snapshot, Action<string?> tell)
    {
        (_broker, _topics, _snapshot) = (broker, topics, snapshot);
        _running = Task.Run(() => RunAsync(tell));
    }

    public void Dispose()
    {
        _stop.Cancel();
        _running.GetAwaiter().GetResult();
        _stop.Dispose();
    }

    private static bool IsOutage(Exception error) => error is MqttCommunicationException or MqttProtocolViolationException
        or OperationCanceledException or SocketException or IOException or AuthenticationException;

    private static bool IsOfTls(Exception? error) =>
        error is not null && (error is AuthenticationException || IsOfTls(error.InnerException));

    private static async Task SendAsync(IMqttClient client, MqttNote note, CancellationToken cancellation)
    {
        var quality = note.IsRetained ? MqttQualityOfServiceLevel.AtLeastOnce : MqttQualityOfServiceLevel.AtMostOnce;
        await client.PublishStringAsync(note.Topic, note.Payload, quality, note.IsRetained, cancellation);
    }

    private async Task RunAsync(Action<string?> tell)
    {
        string? told = null;
        while (!_stop.IsCancellationRequested)
        {
            string problem = await ServeAsync(() => tell(told = null));
            if (problem != told && !_stop.IsCancellationRequested)
            {
                told = problem;
                tell($"the MQTT broker at {_broker.Name} {problem} It will be tried again.");
            }

            await Task.Delay(_retry, _stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Serves one connection, and says why it ended.</summary>
    private async Task<string> ServeAsync(Action onConnected)
    {
        const string Away = "cannot be reached. Check its address and port, and that it is running.";
        using IMqttClient client = new MqttClientFactory().CreateMqttClient();
        try
        {
            using var connecting = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
            connecting.CancelAfter(_timeout);
            MqttClientConnectResult answer = await client.ConnectAsync(
                _broker.Options().WithClientId(_topics.Id).WithWillTopic(_topics.Status).WithWillPayload("offline")
                    .WithWillRetain().Build(),
                connecting.Token);
            if (answer.ResultCode != MqttClientConnectResultCode.Success)
            {
                return $"refuses the connection ({answer.ResultCode}). Check the user and the password.";
            }

            onConnected();
            await PublishAsync(client);
            return Away;
        }
        catch (Exception error) when (IsOutage(error))
        {
            return IsOfTls(error)
                ? "fails the TLS check. Give --mqtt-ca its authority, and use the name on its certificate."
                : Away;
        }
    }

    private async Task PublishAsync(IMqttClient client)
    {
        Dictionary<string, string> sent = [];
        await SendAsync(client, new(_topics.Status, "online"), _stop.Token);
        while (client.IsConnected && !_stop.IsCancellationRequested)
        {
            List<MqttNote> present = _topics.Describe(_snapshot());
            foreach (MqttNote note in present.Where(note => sent.GetValueOrDefault(note.Topic) != note.Payload))
            {
                await SendAsync(client, note, _stop.Token);
                sent[note.Topic] = note.Payload;
            }

            await Task.Delay(_period, _stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        // A broker drops the will of a client that leaves in good order.
        using CancellationTokenSource leaving = new(_disconnectTimeout);
        await SendAsync(client, new(_topics.Status, "offline"), leaving.Token);
        await client.DisconnectAsync(cancellationToken: leaving.Token);
    }
}
