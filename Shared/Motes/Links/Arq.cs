using NanoMote.Coding;
using NanoMote.Numerics;

namespace NanoMote.Motes;

/// <summary>What became of the payload of <see cref="Arq.SendWatched"/>.</summary>
internal enum Delivery
{
    Unknown,
    Delivered,
    Undelivered,
}

/// <summary>
/// Automatic repeat request (ARQ) between neighbouring leaders. A payload follows a sequence number, and is retransmitted, each
/// time in a new frame, until an ACK echoes that number. Only leaders make one, so a sensor pays no heap for the buffers.
/// </summary>
internal sealed class Arq
{
    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public long NextMs = Timetable.Never;

    private const int SequenceBits = 8;

    // With a fifth of all frames lost, an attempt or its ACK fails 36 % of the time, and five in a row 0.6 %.
    private const int MaxAttempts = 5;

    // A receiver recognises duplicates of so many of the latest payloads. Not derived; it must be a power of two.
    private const int DuplicateWindow = 8;

    private readonly TransmitBuffer[] _buffers;
    private readonly int[] _received = new int[DuplicateWindow];
    private readonly Link _link;
    private readonly IUpstream _upstream;
    private readonly MoteHealth _health;
    private readonly NetworkClock _clock;
    private readonly int _retryMs;
    private TransmitBuffer _open;
    private TransmitBuffer? _watched;
    private Delivery _delivery;
    private int _nextSequence;
    private int _receivedCount;
    private int _nextHop;

    public Arq(Link link, IUpstream upstream, int retryMs, MoteHealth health, NetworkClock clock, int buffers)
    {
        _link = link;
        _upstream = upstream;
        _retryMs = retryMs;
        _health = health;
        _clock = clock;
        _nextHop = upstream.NextHopAfter(-1);
        _buffers = new TransmitBuffer[buffers];
        for (int i = 0; i < buffers; i++)
        {
            _buffers[i] = new TransmitBuffer();
        }

        _open = _buffers[0];
    }

    private enum BufferState
    {
        Free,

        /// <summary>When its attempts are spent, the payload is given up.</summary>
        AwaitingAck,

        /// <summary>When its attempts are spent, the payload tries another next hop towards the gateway.</summary>
        AwaitingAckOrReroute,
    }

    /// <summary>Starts a payload. If no buffer is free, the unwatched one with the most attempts is given up.</summary>
    public BitWriter Compose()
    {
        TransmitBuffer open = _buffers[0];
        for (int i = 1; i < _buffers.Length && open.State != BufferState.Free; i++)
        {
            TransmitBuffer other = _buffers[i];
            if (other.State == BufferState.Free || open == _watched || (other.Attempts > open.Attempts && other != _watched))
            {
                open = other;
            }
        }

        if (open.State != BufferState.Free)
        {
            open.State = BufferState.Free;
            _health.Undelivered++;
        }

        _open = open;
        open.Sequence = _nextSequence++ & 255;
        open.Writer.Begin(0, FrameHeader.MaxBodyBytes);
        open.Writer.Write(open.Sequence, SequenceBits);
        return open.Writer;
    }

    public void Send(FrameKind kind, int destination, int step) => Start(kind, destination, step, BufferState.AwaitingAck);

    /// <summary>Sends a payload whose fate <see cref="TakeDelivery"/> is to tell, in place of any earlier one's.</summary>
    public void SendWatched(FrameKind kind, int destination, int step)
    {
        _watched = _open;
        Start(kind, destination, step, BufferState.AwaitingAck);
    }

    /// <summary>Sends a payload one hop towards the gateway.</summary>
    public void SendUpstream(FrameKind kind, int step) => Start(kind, _nextHop, step, BufferState.AwaitingAckOrReroute);

    /// <summary>Tells what became of the watched payload, once.</summary>
    public Delivery TakeDelivery()
    {
        Delivery delivery = _delivery;
        _delivery = Delivery.Unknown;
        return delivery;
    }

    /// <summary>Acknowledges a payload and, unless it is a duplicate, delivers it. False, with no ACK, if malformed.</summary>
    public bool TryReceive(IArqReceiver receiver, FrameHeader header, BitReader body, long nowMs)
    {
        int sequence = body.Read(SequenceBits);
        if (!receiver.TryRead(header, body))
        {
            return false;
        }

        _link.Compose().Write(sequence, SequenceBits);
        _link.Send(FrameKind.Ack, header.Source, header.Step);

        // The step tells apart the numbers of a sender that has rebooted, and the top bit tells a key from an empty entry.
        int key = int.MinValue | ((header.Step & 127) << 24) | (header.Source << SequenceBits) | sequence;
        for (int i = 0; i < DuplicateWindow; i++)
        {
            if (_received[i] == key)
            {
                return true;
            }
        }

        _received[_receivedCount++ & (DuplicateWindow - 1)] = key;
        receiver.Accept(header, nowMs);
        return true;
    }

    public bool TryTakeAck(FrameHeader header, BitReader body)
    {
        int sequence = body.Read(SequenceBits);
        if (!body.EndedCleanly())
        {
            return false;
        }

        foreach (TransmitBuffer buffer in _buffers)
        {
            if (buffer.Sequence == sequence && buffer.Destination == header.Source && buffer.Step == header.Step)
            {
                Finish(buffer, Delivery.Delivered);
            }
        }

        UpdateNextMs();
        return true;
    }

    public void Tick(long nowMs)
    {
        foreach (TransmitBuffer buffer in _buffers)
        {
            if (buffer.State == BufferState.Free || buffer.DueMs > nowMs)
            {
                continue;
            }

            if (buffer.Attempts < MaxAttempts || (buffer.State == BufferState.AwaitingAckOrReroute && TryReroute(buffer)))
            {
                Transmit(buffer);
            }
            else
            {
                Finish(buffer, Delivery.Undelivered);
                _health.Undelivered++;
            }
        }

        UpdateNextMs();
    }

    private void Start(FrameKind kind, int destination, int step, BufferState state)
    {
        TransmitBuffer buffer = _open;
        buffer.Length = buffer.Writer.End();
        if (buffer.Writer.Overflowed)
        {
            _health.Undelivered++;
            return;
        }

        buffer.State = state;
        buffer.Kind = kind;
        buffer.Destination = destination;
        buffer.Step = step;
        buffer.Attempts = 0;
        Transmit(buffer);
        UpdateNextMs();
    }

    private void Finish(TransmitBuffer buffer, Delivery delivery)
    {
        buffer.State = BufferState.Free;
        if (buffer == _watched)
        {
            _watched = null;
            _delivery = delivery;
        }
    }

    /// <summary>Turns to another next hop, for later payloads too. False if there is no other.</summary>
    private bool TryReroute(TransmitBuffer buffer)
    {
        int failed = buffer.Destination;
        if (failed == _nextHop)
        {
            _nextHop = _upstream.NextHopAfter(failed);
        }

        buffer.State = BufferState.AwaitingAck;
        buffer.Destination = _nextHop;
        buffer.Attempts = 0;
        return failed != _nextHop;
    }

    /// <summary>
    /// The back-off grows linearly, in case the receiver is busy with its filter. From the second attempt on it has a
    /// pseudo-random jitter, or two senders that cannot hear each other (hidden terminals) would collide at every attempt.
    /// </summary>
    private void Transmit(TransmitBuffer buffer)
    {
        if (buffer.Kind == FrameKind.Estimates && IsBehindAnother(buffer))
        {
            buffer.DueMs = _clock.NowMs() + _retryMs;
            return;
        }

        _link.Send(buffer.Kind, buffer.Destination, buffer.Step, buffer.Body, buffer.Length);
        buffer.DueMs = _clock.NowMs() + (_retryMs * ++buffer.Attempts);
        if (buffer.Attempts > 1)
        {
            int jitter = Hash.Mix(Hash.Mix(0, _link.Address), _link.NextCounter);
            buffer.DueMs -= (jitter & int.MaxValue) % ((_retryMs / 2) + 1);
        }
    }

    /// <summary>The gateway drops estimates that are overtaken, so a step's second frame of them waits for the first.</summary>
    private bool IsBehindAnother(TransmitBuffer buffer)
    {
        foreach (TransmitBuffer other in _buffers)
        {
            if (other.State != BufferState.Free && other.Kind == buffer.Kind && other.Step == buffer.Step
                && ((other.Sequence - buffer.Sequence) & 128) != 0)
            {
                return true;
            }
        }

        return false;
    }

    private void UpdateNextMs()
    {
        NextMs = Timetable.Never;
        foreach (TransmitBuffer buffer in _buffers)
        {
            if (buffer.State != BufferState.Free && buffer.DueMs < NextMs)
            {
                NextMs = buffer.DueMs;
            }
        }
    }

    private sealed class TransmitBuffer
    {
        public readonly byte[] Body = new byte[FrameHeader.MaxBodyBytes];
        public readonly BitWriter Writer;
        public BufferState State;
        public long DueMs;
        public FrameKind Kind;
        public int Destination;
        public int Step;
        public int Sequence;
        public int Length;
        public int Attempts;

        public TransmitBuffer()
        {
            Writer = new BitWriter(Body);
        }
    }
}
