using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>How a frame that was watched has fared.</summary>
internal enum Outcome
{
    None,
    Delivered,
    Undelivered,
}

/// <summary>
/// Gets frames to a neighbouring leader over a radio that loses them. A body starts with a ticket, and is sent again, each
/// time in a new frame, until a receipt names the ticket. A frame bound for the gateway then tries another way there.
/// </summary>
internal sealed class ArqSender
{
    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public long NextMs = Timetable.Never;

    private const int Tries = 5;
    private const int Remembered = 8;

    private readonly TransmitBuffer[] _buffers;
    private readonly int[] _received = new int[Remembered];
    private readonly Link _link;
    private readonly Neighbourhood _known;
    private readonly MoteHealth _health;
    private readonly int _retryMs;
    private readonly NetworkClock _clock;
    private TransmitBuffer _open;
    private TransmitBuffer? _watched;
    private Outcome _outcome;
    private int _nextSequence;
    private int _receivedCount;
    private int _upstream;

    public ArqSender(Link link, Neighbourhood known, Timetable timetable, MoteHealth health, NetworkClock clock, int buffers)
    {
        _clock = clock;
        _buffers = new TransmitBuffer[buffers];
        _link = link;
        _known = known;
        _health = health;
        _retryMs = timetable.RetryMs;
        _upstream = known.Upstream(known.Self, -1);
        for (int i = 0; i < _buffers.Length; i++)
        {
            _buffers[i] = new TransmitBuffer();
        }

        _open = _buffers[0];
    }

    /// <summary>
    /// Starts a body, after its ticket. If every parcel is still on its way, the one tried most often is given up.
    /// </summary>
    public BitWriter Compose()
    {
        TransmitBuffer open = _buffers[0];
        for (int i = 1; i < _buffers.Length && open.DueMs != Timetable.Never; i++)
        {
            if (_buffers[i].DueMs == Timetable.Never || open == _watched
                || (_buffers[i].Tried > open.Tried && _buffers[i] != _watched))
            {
                open = _buffers[i];
            }
        }

        if (open.DueMs != Timetable.Never)
        {
            open.DueMs = Timetable.Never;
            _health.Undelivered++;
        }

        _open = open;
        open.Sequence = _nextSequence++ & 255;
        open.Writer.Begin(0, FrameHeader.MaxBodyBytes);
        open.Writer.Write(open.Sequence, 8);
        return open.Writer;
    }

    public void Send(FrameKind kind, int destination, int step) => Post(kind, destination, step, false);

    /// <summary>Sends a body whose fate <see cref="TakeOutcome"/> is to tell, in place of any earlier one's.</summary>
    public void SendWatched(FrameKind kind, int destination, int step)
    {
        _watched = _open;
        Post(kind, destination, step, false);
    }

    public void SendUpstream(FrameKind kind, int step) => Post(kind, _known.LeaderAddress[_upstream], step, true);

    /// <summary>Gives the watched body's outcome, once.</summary>
    public Outcome TakeOutcome()
    {
        Outcome outcome = _outcome;
        _outcome = Outcome.None;
        return outcome;
    }

    /// <summary>Sends the receipt for a well-formed body. False if that body has been here before.</summary>
    public bool Acknowledge(FrameHeader header, int sequence)
    {
        _link.Compose().Write(sequence, 8);
        _link.Send(FrameKind.Ack, header.Source, header.Step);
        int mark = int.MinValue | ((header.Step & 127) << 24) | (header.Source << 8) | sequence;
        for (int i = 0; i < Remembered; i++)
        {
            if (_received[i] == mark)
            {
                return false;
            }
        }

        _received[_receivedCount++ & (Remembered - 1)] = mark;
        return true;
    }

    public bool TryTakeAck(FrameHeader header, BitReader body)
    {
        int sequence = body.Read(8);
        if (!body.EndedCleanly())
        {
            return false;
        }

        for (int i = 0; i < _buffers.Length; i++)
        {
            TransmitBuffer buffer = _buffers[i];
            if (buffer.Sequence == sequence && buffer.Destination == header.Source && buffer.Step == header.Step)
            {
                Finish(buffer, Outcome.Delivered);
            }
        }

        Plan();
        return true;
    }

    public void Tick(long nowMs)
    {
        for (int i = 0; i < _buffers.Length; i++)
        {
            TransmitBuffer buffer = _buffers[i];
            if (buffer.DueMs > nowMs)
            {
                continue;
            }

            if (buffer.Tried < Tries || TryDetour(buffer))
            {
                Transmit(buffer);
            }
            else
            {
                Finish(buffer, Outcome.Undelivered);
                _health.Undelivered++;
            }
        }

        Plan();
    }

    private void Finish(TransmitBuffer buffer, Outcome outcome)
    {
        buffer.DueMs = Timetable.Never;
        if (buffer == _watched)
        {
            _watched = null;
            _outcome = outcome;
        }
    }

    private void Post(FrameKind kind, int destination, int step, bool upstream)
    {
        TransmitBuffer buffer = _open;
        buffer.Length = buffer.Writer.End();
        if (buffer.Writer.Overflowed)
        {
            _health.Undelivered++;
            return;
        }

        buffer.Kind = kind;
        buffer.Destination = destination;
        buffer.Step = step;
        buffer.MayDetour = upstream;
        buffer.Tried = 0;
        Transmit(buffer);
        Plan();
    }

    private bool TryDetour(TransmitBuffer buffer)
    {
        if (!buffer.MayDetour)
        {
            return false;
        }

        if (buffer.Destination == _known.LeaderAddress[_upstream])
        {
            _upstream = _known.Upstream(_known.Self, _upstream);
        }

        bool another = buffer.Destination != _known.LeaderAddress[_upstream];
        buffer.Destination = _known.LeaderAddress[_upstream];
        buffer.MayDetour = false;
        buffer.Tried = 0;
        return another;
    }

    /// <summary>
    /// Each wait is longer, in case the receiver is busy with its filter. From the second on it is cut by a pseudo-random
    /// part, or two senders that cannot hear each other would collide at every try.
    /// </summary>
    private void Transmit(TransmitBuffer buffer)
    {
        if (buffer.Kind == FrameKind.Estimates && IsBehind(buffer))
        {
            buffer.DueMs = _clock.NowMs() + _retryMs;
            return;
        }

        _link.Send(buffer.Kind, buffer.Destination, buffer.Step, buffer.Body, buffer.Length);
        buffer.DueMs = _clock.NowMs() + (_retryMs * ++buffer.Tried);
        if (buffer.Tried > 1)
        {
            int draw = Checkpoint.Mix(Checkpoint.Mix(0, _known.LeaderAddress[_known.Self]), _link.NextCounter);
            buffer.DueMs -= (draw & int.MaxValue) % ((_retryMs / 2) + 1);
        }
    }

    /// <summary>The gateway drops estimates that are overtaken, so a long vector's second half waits for the first.</summary>
    private bool IsBehind(TransmitBuffer buffer)
    {
        for (int i = 0; i < _buffers.Length; i++)
        {
            TransmitBuffer other = _buffers[i];
            if (other.DueMs != Timetable.Never && other.Kind == buffer.Kind && other.Step == buffer.Step
                && ((other.Sequence - buffer.Sequence) & 128) != 0)
            {
                return true;
            }
        }

        return false;
    }

    private void Plan()
    {
        NextMs = Timetable.Never;
        for (int i = 0; i < _buffers.Length; i++)
        {
            if (_buffers[i].DueMs < NextMs)
            {
                NextMs = _buffers[i].DueMs;
            }
        }
    }

    private sealed class TransmitBuffer
    {
        public readonly byte[] Body = new byte[FrameHeader.MaxBodyBytes];
        public readonly BitWriter Writer;
        public long DueMs = Timetable.Never;
        public FrameKind Kind;
        public int Destination;
        public int Step;
        public int Sequence;
        public int Length;
        public int Tried;
        public bool MayDetour;

        public TransmitBuffer()
        {
            Writer = new BitWriter(Body);
        }
    }
}
