using System;
using NanoMote.Coding;

namespace NanoMote.Motes;

/// <summary>Adds an authentication tag (a truncated MAC) to each frame sent, and admits only authentic, new ones.</summary>
internal sealed class Link
{
    /// <summary>Counters are reserved in storage this many at a time, to spare the flash. A reboot skips the rest.</summary>
    public const int CounterBlock = 1 << 14;

    /// <summary>The block of a mote that boots at every wake. Its counters then last 16 million wakes before they wrap.</summary>
    public const int WakeCounterBlock = 1 << 8;

    public readonly int Address;

    /// <summary>The header and body of the frame that <see cref="TryOpen"/> let in.</summary>
    public readonly FrameHeader Received = new();
    public readonly BitReader Body;

    // A leader remembers so many motes' time requests, so it answers about as many motes in a second or a step.
    private const int MaxRequesters = 8;

    private readonly byte[] _frame = new byte[FrameHeader.MaxFrameBytes];
    private readonly byte[] _tag = new byte[FrameHeader.TagBytes];
    private readonly FrameHeader _sent = new();
    private readonly BitWriter _writer;
    private readonly MotePorts _ports;
    private readonly Timetable _timetable;
    private readonly MoteHealth _health;
    private readonly ReplayGuard _guard;
    private readonly ReplayGuard? _requests;
    private int _reserved;
    private int _block = CounterBlock;

    public Link(MoteConfig config, MotePorts ports, MoteHealth health)
    {
        _ports = ports;
        _timetable = config.Timetable;
        _health = health;
        _guard = new ReplayGuard(config.Peers);
        _requests = config.Time.Answers ? new ReplayGuard(MaxRequesters) : null;
        Address = config.Address;
        _sent.Network = config.Network;
        _sent.Source = config.Address;
        _writer = new BitWriter(_frame);
        Body = new BitReader(_frame);
    }

    /// <summary>The counter that the next frame will carry.</summary>
    public int NextCounter => _sent.Counter;

    public void ReserveInBlocksOf(int counters) => _block = counters;

    public void Start() => _sent.Counter = _reserved = _ports.Counters.Load();

    /// <summary>Starts a frame. Write its body, then call <see cref="Send(FrameKind, int, int)"/>.</summary>
    public BitWriter Compose()
    {
        _writer.Begin(FrameHeader.Bytes, FrameHeader.Bytes + FrameHeader.MaxBodyBytes);
        return _writer;
    }

    public void Send(FrameKind kind, int destination, int step)
    {
        int length = _writer.End();
        if (_writer.Overflowed)
        {
            _health.Undelivered++;
            return;
        }

        Transmit(kind, destination, step, length);
    }

    /// <summary>Copies the composed body, to send it again later. Gives its length, or 0 if it does not fit.</summary>
    public int CopyBody(byte[] copy)
    {
        int length = _writer.End() - FrameHeader.Bytes;
        if (length > copy.Length)
        {
            return 0;
        }

        Array.Copy(_frame, FrameHeader.Bytes, copy, 0, length);
        return length;
    }

    /// <summary>Sends a body that was written elsewhere.</summary>
    public void Send(FrameKind kind, int destination, int step, byte[] body, int length)
    {
        Array.Copy(body, 0, _frame, FrameHeader.Bytes, length);
        Transmit(kind, destination, step, FrameHeader.Bytes + length);
    }

    /// <summary>False for a frame that is addressed to another mote, or too short or long to be one.</summary>
    public bool Concerns(byte[] frame, int length)
    {
        if (length < FrameHeader.Bytes + FrameHeader.TagBytes || length > FrameHeader.MaxFrameBytes || length > frame.Length)
        {
            _health.Malformed++;
            return false;
        }

        int destination = FrameHeader.DestinationOf(frame);
        return destination == Address || destination == FrameHeader.Everyone;
    }

    /// <summary>Opens a frame from another mote of this network if its authentication tag is right, however old it is.</summary>
    public bool TryOpen(byte[] frame, int length)
    {
        FrameHeader header = Received;
        if (!header.TryRead(frame) || header.Network != _sent.Network)
        {
            _health.Foreign++;
            return false;
        }

        int end = length - FrameHeader.TagBytes;
        if (!IsAuthentic(frame, end))
        {
            _health.Unauthenticated++;
            return false;
        }

        if (header.Source == Address)
        {
            _health.Replayed++;
            return false;
        }

        Body.Begin(frame, FrameHeader.Bytes, end);
        return true;
    }

    /// <summary>Whether the opened frame is about the present, and has not been here before.</summary>
    public bool IsFresh(long nowMs)
    {
        int step = _timetable.StepEndedBy(nowMs);
        return Received.Step >= step - _timetable.FreshSteps && Received.Step <= step + 1 && _guard.IsNew(Received);
    }

    /// <summary>Whether the opened frame is about a step that has not begun.</summary>
    public bool IsEarly(long nowMs) => Received.Step > _timetable.StepEndedBy(nowMs) + 1;

    /// <summary>
    /// Marks the opened request for the time as seen, or counts it as replayed. Its sender may lack the time, so
    /// requests have a replay guard of their own, by time of arrival: an old one must not reset what is known of its sender.
    /// </summary>
    public bool AdmitRequest(long nowMs)
    {
        int step = Received.Step;
        Received.Step = (int)(nowMs / (_timetable.StepMs > 1000 ? _timetable.StepMs : 1000));
        bool admitted = _requests != null && _requests.IsNew(Received);
        if (admitted)
        {
            _requests!.Remember(Received);
        }
        else
        {
            _health.Replayed++;
        }

        Received.Step = step;
        return admitted;
    }

    /// <inheritdoc cref="ReplayGuard.ForgetThrough"/>
    public void RefuseThrough(int step) => _guard.ForgetThrough(step);

    /// <summary>Lets go of the opened frame's array.</summary>
    public void Close() => Body.Begin(_frame, 0, 0);

    /// <summary>Marks the opened frame as seen.</summary>
    public void Remember() => _guard.Remember(Received);

    private void Transmit(FrameKind kind, int destination, int step, int length)
    {
        FrameHeader header = _sent;
        if (header.Counter == _reserved)
        {
            _reserved = unchecked(_reserved + _block);
            _ports.Counters.Save(_reserved);
        }

        header.Kind = kind;
        header.Destination = destination;
        header.Step = step;
        header.Write(_frame);
        header.Counter = unchecked(header.Counter + 1);
        _ports.Authenticator.Compute(_frame, length, _tag);
        Array.Copy(_tag, 0, _frame, length, FrameHeader.TagBytes);
        _ports.Radio.Send(_frame, length + FrameHeader.TagBytes);
    }

    /// <summary>Compares the MAC in constant time, so that the time taken does not tell how many bytes were right.</summary>
    private bool IsAuthentic(byte[] frame, int end)
    {
        byte[] tag = _tag;
        _ports.Authenticator.Compute(frame, end, tag);

        // Written out, since every frame pays for it. The 256 is the signed left operand that the dialect wants.
        return ((256 ^ tag[0] ^ frame[end]) | (256 ^ tag[1] ^ frame[end + 1])
            | (256 ^ tag[2] ^ frame[end + 2]) | (256 ^ tag[3] ^ frame[end + 3])
            | (256 ^ tag[4] ^ frame[end + 4]) | (256 ^ tag[5] ^ frame[end + 5])
            | (256 ^ tag[6] ^ frame[end + 6]) | (256 ^ tag[7] ^ frame[end + 7])) == 256;
    }
}
