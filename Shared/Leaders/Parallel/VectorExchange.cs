using NanoMote.Coding;

namespace NanoMote.Leaders;

/// <summary>What a frame of an exchange turned out to be.</summary>
internal enum Heard
{
    Malformed,
    Fine,

    /// <summary>Its sender names another state, and the rest of it is not read.</summary>
    OutOfStep,

    /// <summary>Its sender has no state, and asks the lead for it.</summary>
    Joining,
}

/// <summary>
/// The frames by which leaders in step share a vector. Each broadcasts its own rows once. There are no receipts: a leader
/// that lacks rows asks for them, and gets them from their owners or, when it asks urgently, from the lead as well.
/// </summary>
internal sealed class VectorExchange
{
    public const int NameBits = 24;

    /// <summary>The state that this leader codes against, or -1 if it has none.</summary>
    public int Name = -1;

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

    /// <summary>Starts a vector, or with -1 drops out.</summary>
    public void Begin(int name)
    {
        Name = name;
        _ownLength = 0;
        _table.Clear();
    }

    /// <summary>Broadcasts rows that the table has, in as many frames as they need.</summary>
    public void Send(int rows)
    {
        if (rows == 0)
        {
            return;
        }

        if (rows == _activeSet.OwnRows && _ownLength != 0)
        {
            _context.Link.Send(FrameKind.Vector, FrameHeader.Everyone, _activeSet.End, _ownBody, _ownLength);
            return;
        }

        BitWriter bits = _context.Link.Compose();
        bits.Write(Name, NameBits);
        bits.WriteFlag(rows != _activeSet.OwnRows);
        if (rows != _activeSet.OwnRows)
        {
            WriteRows(bits, rows);
        }

        _table.Write(bits, rows);
        bits.End();
        if (!bits.Overflowed)
        {
            if (rows == _activeSet.OwnRows)
            {
                _ownLength = _context.Link.CopyBody(_ownBody);
            }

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

    /// <summary>Asks for the rows that the table lacks or, with no state, for a checkpoint.</summary>
    public void Request(bool isUrgent, int step)
    {
        BitWriter bits = _context.Link.Compose();
        bits.WriteFlag(isUrgent);
        bits.WriteFlag(Name >= 0);
        if (Name >= 0)
        {
            bits.Write(Name, NameBits);
            WriteRows(bits, _activeSet.AllRows & ~_table.Rows);
        }

        _context.Link.Send(FrameKind.Request, FrameHeader.Everyone, step);
    }

    public Heard TakeVector(FrameHeader header, BitReader body)
    {
        int name = body.Read(NameBits);
        bool isListed = body.ReadFlag();
        if (body.Failed || name != Name)
        {
            return body.Failed ? Heard.Malformed : Heard.OutOfStep;
        }

        int rows = isListed ? ReadRows(body) : _activeSet.RowsOf(Neighbourhood.Find(_context.Known.LeaderAddress, header.Source));
        if (rows == 0 || (rows & ~_activeSet.AllRows) != 0 || header.Step != _activeSet.End)
        {
            return Heard.Malformed;
        }

        return (rows & ~_table.Rows) == 0 || _table.TryRead(body, rows) ? Heard.Fine : Heard.Malformed;
    }

    public Heard TakeRequest(BitReader body, long nowMs)
    {
        bool isUrgent = body.ReadFlag();
        bool hasName = body.ReadFlag();
        int name = hasName ? body.Read(NameBits) : 0;
        int rows = hasName ? ReadRows(body) : 0;
        if (!body.EndedCleanly())
        {
            return Heard.Malformed;
        }

        if (!hasName || name != Name)
        {
            return hasName || isUrgent ? Heard.OutOfStep : Heard.Joining;
        }

        // Leaders that ask at the same moment get one answer between them.
        rows &= _table.Rows & (isUrgent && _activeSet.IsLead ? _activeSet.AllRows : _activeSet.OwnRows);
        if (rows != 0 && nowMs >= _answeredMs + (_context.Time.RetryMs >> 1))
        {
            Send((rows & _activeSet.OwnRows) == 0 ? 0 : _activeSet.OwnRows & _table.Rows);
            Send(rows & ~_activeSet.OwnRows);
            _answeredMs = _context.Clock.NowMs();
        }

        return Heard.Fine;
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
