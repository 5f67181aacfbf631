using NanoMote.Coding;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>What a frame of an exchange turned out to be.</summary>
internal enum Heard
{
    Malformed,
    Accepted,

    /// <summary>Its sender has another state hash, or has none and asks this leader for the checkpoint.</summary>
    Mismatch,
}

/// <summary>
/// The frames by which leaders with the same state hash share a vector. Each broadcasts its own rows once. There are no ACKs: a
/// leader that lacks rows asks for them, and gets them from their owners or, when it asks urgently, from the lead as well.
/// </summary>
internal sealed class VectorExchange
{
    /// <summary>Equal to no frame's hash.</summary>
    public const int NoHash = -1;

    private const int HashBits = 24;

    // The last so many requests before the filter runs are urgent, since by then the owner may be dead or out of range.
    private const int UrgentRequests = 4;

    /// <summary>The hash of the state that this leader codes against.</summary>
    public int StateHash = NoHash;

    private readonly ProtocolContext _context;
    private readonly ActiveSet _activeSet;
    private readonly VectorTable _table;

    // The body with this leader's own rows, since coding them again would take long.
    private readonly byte[] _ownBody;
    private int _ownLength;
    private long _answeredMs;

    public VectorExchange(ProtocolContext context, ActiveSet activeSet, VectorTable table)
    {
        _context = context;
        _activeSet = activeSet;
        _table = table;
        _ownBody = new byte[16 + (context.Time.Slots * context.Time.VectorSteps * 3 / 4)];
    }

    /// <summary>Starts a vector, or with <see cref="NoHash"/> takes no part in it.</summary>
    public void Begin(int stateHash)
    {
        StateHash = stateHash;
        _ownLength = 0;
        _table.Clear();
    }

    /// <summary>Codes and broadcasts this leader's rows, unless a neighbour has already supplied them.</summary>
    public void SendOwnRows(SampleLog log)
    {
        int rows = _activeSet.OwnRows & ~_table.Rows;
        _table.Load(rows, log, _activeSet.Start);
        Send(rows);
    }

    /// <summary>Asks for the rows that the table lacks, if any.</summary>
    public void RequestRows(long nowMs)
    {
        Timetable time = _context.Time;
        if (_table.Rows != _activeSet.AllRows)
        {
            Request(nowMs >= time.EndOf(_activeSet.End) + time.FilterMs - (UrgentRequests * time.RepairMs), _activeSet.End);
        }
    }

    /// <summary>When to ask for rows next or, if all are here or time runs out, to filter.</summary>
    public long NextMs()
    {
        Timetable time = _context.Time;
        long endMs = time.EndOf(_activeSet.End);
        long requestMs = Fixed.Max(endMs + time.GatherMs + time.CodingMs, _context.Clock.NowMs()) + time.RepairMs;
        return _table.Rows == _activeSet.AllRows ? endMs + time.FilterMs : Fixed.Min(requestMs, endMs + time.FilterMs);
    }

    /// <summary>Asks for the rows that the table lacks or, with no state hash, for the checkpoint.</summary>
    public void Request(bool isUrgent, int step)
    {
        BitWriter bits = _context.Link.Compose();
        bits.WriteFlag(isUrgent);
        bits.WriteFlag(StateHash != NoHash);
        if (StateHash != NoHash)
        {
            bits.Write(StateHash, HashBits);
            WriteRows(bits, _activeSet.AllRows & ~_table.Rows);
        }

        _context.Link.Send(FrameKind.Request, FrameHeader.Everyone, step);
    }

    public Heard TakeVector(FrameHeader header, BitReader body)
    {
        int hash = body.Read(HashBits);
        bool isListed = body.ReadFlag();
        if (body.Failed || hash != StateHash)
        {
            return body.Failed ? Heard.Malformed : Heard.Mismatch;
        }

        int rows = isListed
            ? ReadRows(body)
            : _activeSet.RowsOf(Neighbourhood.Find(_context.Known.LeaderAddress, header.Source));
        if (rows == 0 || (rows & ~_activeSet.AllRows) != 0 || header.Step != _activeSet.End)
        {
            return Heard.Malformed;
        }

        return (rows & ~_table.Rows) == 0 || _table.TryRead(body, rows) ? Heard.Accepted : Heard.Malformed;
    }

    public Heard TakeRequest(BitReader body, long nowMs)
    {
        bool isUrgent = body.ReadFlag();
        bool hasHash = body.ReadFlag();
        int hash = hasHash ? body.Read(HashBits) : 0;
        int rows = hasHash ? ReadRows(body) : 0;
        if (!body.EndedCleanly())
        {
            return Heard.Malformed;
        }

        if (!hasHash || hash != StateHash)
        {
            return hasHash || isUrgent || _activeSet.IsLead ? Heard.Mismatch : Heard.Accepted;
        }

        // Leaders that ask at the same moment get one answer between them.
        rows &= _table.Rows & (isUrgent && _activeSet.IsLead ? _activeSet.AllRows : _activeSet.OwnRows);
        if (rows != 0 && nowMs >= _answeredMs + (_context.Time.RetryMs >> 1))
        {
            Send((rows & _activeSet.OwnRows) == 0 ? 0 : _activeSet.OwnRows & _table.Rows);
            Send(rows & ~_activeSet.OwnRows);
            _answeredMs = _context.Clock.NowMs();
        }

        return Heard.Accepted;
    }

    /// <summary>Broadcasts rows that the table has, in as many frames as they need.</summary>
    private void Send(int rows)
    {
        if (rows == 0)
        {
            return;
        }

        bool isListed = rows != _activeSet.OwnRows;
        if (!isListed && _ownLength != 0)
        {
            _context.Link.Send(FrameKind.Vector, FrameHeader.Everyone, _activeSet.End, _ownBody, _ownLength);
            return;
        }

        BitWriter bits = _context.Link.Compose();
        bits.Write(StateHash, HashBits);
        bits.WriteFlag(isListed);
        if (isListed)
        {
            WriteRows(bits, rows);
        }

        _table.Write(bits, rows);
        bits.End();
        if (!bits.Overflowed)
        {
            _ownLength = isListed ? _ownLength : _context.Link.CopyBody(_ownBody);
            _context.Link.Send(FrameKind.Vector, FrameHeader.Everyone, _activeSet.End);
            return;
        }

        // One row always fits. Every second row goes in another frame.
        int half = 0;
        for (int left = rows; left != 0; left &= left - 1, left &= left - 1)
        {
            half |= left & -left;
        }

        Send(half);
        Send(rows & ~half);
    }

    private void WriteRows(BitWriter bits, int rows)
    {
        for (int slot = 0; slot < _context.Time.Slots; slot++)
        {
            bits.Write((rows >> slot) & 1, 1);
        }
    }

    private int ReadRows(BitReader bits)
    {
        int rows = 0;
        for (int slot = 0; slot < _context.Time.Slots; slot++)
        {
            rows |= bits.Read(1) << slot;
        }

        return rows;
    }
}
