using System.Collections.Immutable;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>
/// Turns the bytes on a link into events, for any number of subscribers, and opens the link again whenever it fails.
/// Subscribers are called one after another on the thread of <see cref="Run"/>, so one that may wait must queue its work.
/// </summary>
internal sealed class GatewayFeed(NetworkPlan plan, GatewayLink link)
{
    private static readonly TimeSpan _retry = TimeSpan.FromMilliseconds(500);

    private readonly MessageScanner _messages = new();
    private readonly RecordDecoder _decoder = new(plan);
    private ImmutableArray<Action<GatewayEvent>> _subscribers = [];
    private (bool IsOpen, string Text)? _told;
    private string? _logProblem;

    public NetworkPlan Plan => plan;

    public GatewayLink Link => link;

    /// <summary>
    /// Calls <paramref name="take"/> with every event from now until the result is disposed. Any thread may subscribe.
    /// </summary>
    public IDisposable Subscribe(Action<GatewayEvent> take)
    {
        ImmutableInterlocked.Update(ref _subscribers, all => all.Add(take));
        return new Subscription(() => ImmutableInterlocked.Update(ref _subscribers, all => all.Remove(take)));
    }

    /// <summary>
    /// Reads, into a log if one is given, for so long by the link's clock or until it is cancelled, and then returns.
    /// </summary>
    public void Run(LogWriter? log, double forS, CancellationToken cancellation)
    {
        RecordScanner scanner = new(TakeText);
        byte[] buffer = new byte[1 << 16];
        double endMs = link.NowMs + (1000 * forS);
        while (!cancellation.IsCancellationRequested && link.NowMs < endMs)
        {
            try
            {
                if (_told is not { IsOpen: true })
                {
                    link.Open();
                }

                Tell(true, link.Name);
                scanner.Add(buffer.AsSpan(0, link.Read(buffer)));
            }
            catch (LinkException fault)
            {
                link.Close();
                Tell(false, fault.Message);
                cancellation.WaitHandle.WaitOne(_retry);
            }

            while (scanner.Next() is { } record)
            {
                _messages.Clear();
                link.ConfirmSettings();
                long nowMs = link.NowMs;
                if (log?.Append(record, nowMs) is var problem && problem != _logProblem)
                {
                    Publish(new LogEvent(_logProblem = problem) { ArrivedS = nowMs / 1000.0 });
                }

                _decoder.Decode(record, nowMs).ForEach(Publish);
            }
        }
    }

    private void TakeText(byte value)
    {
        if (_messages.Add(value) is { } text)
        {
            // The boot loader's lines are text too, at another rate than the program's.
            if (text.StartsWith(MessageScanner.Prefix, StringComparison.Ordinal))
            {
                link.ConfirmSettings();
            }

            Publish(new MessageEvent(text) { ArrivedS = link.NowS });
        }
    }

    private void Tell(bool isOpen, string text)
    {
        if (_told != (isOpen, text))
        {
            _told = (isOpen, text);
            Publish(new LinkEvent(isOpen, text) { ArrivedS = link.NowS });
        }
    }

    private void Publish(GatewayEvent news)
    {
        foreach (Action<GatewayEvent> take in _subscribers)
        {
            take(news);
        }
    }

    private sealed class Subscription(Action end) : IDisposable
    {
        public void Dispose() => end();
    }
}
