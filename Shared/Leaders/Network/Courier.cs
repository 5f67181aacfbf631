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
internal sealed class Courier
{
    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public long NextMs = Timetable.Never;

    private const int Tries = 5;
    private const int Remembered = 8;

    private readonly Parcel[] _parcels;
    private readonly int[] _received = new int[Remembered];
    private readonly Link _link;
    private readonly Neighbourhood _known;
    private readonly MoteHealth _health;
    private readonly int _retryMs;
    private readonly NetworkClock _clock;
    private Parcel _open;
    private Parcel? _watched;
    private Outcome _outcome;
    private int _tickets;
    private int _receivedCount;
    private int _upstream;

    public Courier(Link link, Neighbourhood known, Timetable timetable, MoteHealth health, NetworkClock clock, int parcels)
    {
        _clock = clock;
        _parcels = new Parcel[parcels];
        _link = link;
        _known = known;
        _health = health;
        _retryMs = timetable.RetryMs;
        _upstream = known.Upstream(known.Self, -1);
        for (int i = 0; i < _parcels.Length; i++)
        {
            _parcels[i] = new Parcel();
        }

        _open = _parcels[0];
    }

    /// <summary>
    /// Starts a body, after its ticket. If every parcel is still on its way, the one tried most often is given up.
    /// </summary>
    public BitWriter Compose()
    {
        Parcel open = _parcels[0];
        for (int i = 1; i < _parcels.Length && open.DueMs != Timetable.Never; i++)
        {
            if (_parcels[i].DueMs == Timetable.Never || open == _watched
                || (_parcels[i].Tried > open.Tried && _parcels[i] != _watched))
            {
                open = _parcels[i];
            }
        }

        if (open.DueMs != Timetable.Never)
        {
            open.DueMs = Timetable.Never;
            _health.Undelivered++;
        }

        _open = open;
        open.Ticket = _tickets++ & 255;
        open.Writer.Begin(0, FrameHeader.MostBodyBytes);
        open.Writer.Write(open.Ticket, 8);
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
    public bool Acknowledge(FrameHeader header, int ticket)
    {
        _link.Compose().Write(ticket, 8);
        _link.Send(FrameKind.Receipt, header.Source, header.Step);
        int mark = int.MinValue | ((header.Step & 127) << 24) | (header.Source << 8) | ticket;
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

    public bool TryTakeReceipt(FrameHeader header, BitReader body)
    {
        int ticket = body.Read(8);
        if (!body.EndedCleanly())
        {
            return false;
        }

        for (int i = 0; i < _parcels.Length; i++)
        {
            Parcel parcel = _parcels[i];
            if (parcel.Ticket == ticket && parcel.Destination == header.Source && parcel.Step == header.Step)
            {
                Finish(parcel, Outcome.Delivered);
            }
        }

        Plan();
        return true;
    }

    public void Tick(long nowMs)
    {
        for (int i = 0; i < _parcels.Length; i++)
        {
            Parcel parcel = _parcels[i];
            if (parcel.DueMs > nowMs)
            {
                continue;
            }

            if (parcel.Tried < Tries || TryDetour(parcel))
            {
                Transmit(parcel);
            }
            else
            {
                Finish(parcel, Outcome.Undelivered);
                _health.Undelivered++;
            }
        }

        Plan();
    }

    private void Finish(Parcel parcel, Outcome outcome)
    {
        parcel.DueMs = Timetable.Never;
        if (parcel == _watched)
        {
            _watched = null;
            _outcome = outcome;
        }
    }

    private void Post(FrameKind kind, int destination, int step, bool upstream)
    {
        Parcel parcel = _open;
        parcel.Length = parcel.Writer.End();
        if (parcel.Writer.Overflowed)
        {
            _health.Undelivered++;
            return;
        }

        parcel.Kind = kind;
        parcel.Destination = destination;
        parcel.Step = step;
        parcel.MayDetour = upstream;
        parcel.Tried = 0;
        Transmit(parcel);
        Plan();
    }

    private bool TryDetour(Parcel parcel)
    {
        if (!parcel.MayDetour)
        {
            return false;
        }

        if (parcel.Destination == _known.LeaderAddress[_upstream])
        {
            _upstream = _known.Upstream(_known.Self, _upstream);
        }

        bool another = parcel.Destination != _known.LeaderAddress[_upstream];
        parcel.Destination = _known.LeaderAddress[_upstream];
        parcel.MayDetour = false;
        parcel.Tried = 0;
        return another;
    }

    /// <summary>
    /// Each wait is longer, in case the receiver is busy with its filter. From the second on it is cut by a pseudo-random
    /// part, or two senders that cannot hear each other would collide at every try.
    /// </summary>
    private void Transmit(Parcel parcel)
    {
        if (parcel.Kind == FrameKind.Estimates && IsBehind(parcel))
        {
            parcel.DueMs = _clock.NowMs() + _retryMs;
            return;
        }

        _link.Send(parcel.Kind, parcel.Destination, parcel.Step, parcel.Body, parcel.Length);
        parcel.DueMs = _clock.NowMs() + (_retryMs * ++parcel.Tried);
        if (parcel.Tried > 1)
        {
            int draw = Checkpoint.Mix(Checkpoint.Mix(0, _known.LeaderAddress[_known.Self]), _link.NextCounter);
            parcel.DueMs -= (draw & int.MaxValue) % ((_retryMs / 2) + 1);
        }
    }

    /// <summary>The gateway drops estimates that are overtaken, so a long vector's second half waits for the first.</summary>
    private bool IsBehind(Parcel parcel)
    {
        for (int i = 0; i < _parcels.Length; i++)
        {
            Parcel other = _parcels[i];
            if (other.DueMs != Timetable.Never && other.Kind == parcel.Kind && other.Step == parcel.Step
                && ((other.Ticket - parcel.Ticket) & 128) != 0)
            {
                return true;
            }
        }

        return false;
    }

    private void Plan()
    {
        NextMs = Timetable.Never;
        for (int i = 0; i < _parcels.Length; i++)
        {
            if (_parcels[i].DueMs < NextMs)
            {
                NextMs = _parcels[i].DueMs;
            }
        }
    }

    private sealed class Parcel
    {
        public readonly byte[] Body = new byte[FrameHeader.MostBodyBytes];
        public readonly BitWriter Writer;
        public long DueMs = Timetable.Never;
        public FrameKind Kind;
        public int Destination;
        public int Step;
        public int Ticket;
        public int Length;
        public int Tried;
        public bool MayDetour;

        public Parcel()
        {
            Writer = new BitWriter(Body);
        }
    }
}
