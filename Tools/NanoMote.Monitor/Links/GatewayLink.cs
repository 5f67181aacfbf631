using NanoMote.Leaders;

namespace NanoMote.Monitor;

/// <summary>A line to a gateway, used by one thread. Opening and reading throw <see cref="LinkException"/>.</summary>
internal abstract class GatewayLink : IDisposable
{
    /// <summary>The longest that <see cref="Read"/> waits.</summary>
    protected const int TimeoutMs = 100;

    public abstract string Name { get; }

    /// <summary>The time of day in Unix milliseconds. Any thread may ask.</summary>
    public virtual long NowMs => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public double NowS => NowMs / 1000.0;

    public abstract void Open();

    /// <summary>Gives the number of bytes that came, which may be 0.</summary>
    public abstract int Read(byte[] buffer);

    /// <summary>Sends an authenticated frame, delimited for <see cref="CommandInlet"/>. Like any frame it may be lost.</summary>
    public void Send(byte[] frame) => Write(
    [
        CommandInlet.End,
        .. frame.SelectMany(value => value switch
        {
            CommandInlet.End => [CommandInlet.Escape, CommandInlet.EscapedEnd],
            CommandInlet.Escape => [CommandInlet.Escape, CommandInlet.EscapedEscape],
            _ => new[] { value },
        }),
        CommandInlet.End,
    ]);

    /// <summary>Called when valid data has been read, so that a serial link stops trying other baud rates.</summary>
    public virtual void ConfirmSettings()
    {
    }

    public abstract void Close();

    public virtual void Dispose() => Close();

    protected abstract void Write(byte[] bytes);
}

/// <summary>The line cannot be used at present. The message gives the cause and the cure.</summary>
internal sealed class LinkException(string message) : Exception(message);
