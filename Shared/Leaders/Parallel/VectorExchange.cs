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

    private readonly Station _station;
    private readonly Roster _roster;
    private readonly VectorTable _table;

    // The body with this leader's own rows, since coding them again would take long.
    private readonly byte[] _ownBody;
    private int _ownLength;
    private long _answeredMs;

    public VectorExchange(Station station, Roster roster, VectorTable table)
    {
        _station = station;
        _roster = roster;
        _table = table;
        _ownBody = new byte[16 + (station.Time.Slots * station.Time.VectorSteps * 3 / 4)];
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

        if (rows == _roster.OwnRows && _ownLength != 0)
        {
            _station.Link.Send(FrameKind.Vector, FrameHeader.Everyone, _roster.End, _ownBody, _ownLength);
            return;
        }

        BitWriter bits = _station.Link.Compose();
        bits.Write(Name, NameBits);
        bits.WriteFlag(rows != _roster.OwnRows);
        if (rows != _roster.OwnRows)
        {
            WriteRows(bits, rows);
        }

        _table.Write(bits, rows);
        bits.End();
        if (!bits.Overflowed)
        {
            if (rows == _roster.OwnRows)
            {
                _ownLength = _station.Link.CopyBody(_ownBody);
            }

            _station.Link.Send(FrameKind.Vector, FrameHeader.Everyone, _roster.End);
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
        BitWriter bits = _station.Link.Compose();
        bits.WriteFlag(isUrgent);
        bits.WriteFlag(Name >= 0);
        if (Name >= 0)
        {
            bits.Write(Name, NameBits);
            WriteRows(bits, _roster.AllRows & ~_table.Rows);
        }

        _station.Link.Send(FrameKind.Request, FrameHeader.Everyone, step);
    }

    public Heard TakeVector(FrameHeader header, BitReader body)
    {
        int name = body.Read(NameBits);
        bool isListed = body.ReadFlag();
        if (body.Failed || name != Name)
        {
            return body.Failed ? Heard.Malformed : Heard.OutOfStep;
        }

        int rows = isListed ? ReadRows(body) : _roster.RowsOf(Neighbourhood.Find(_station.Known.LeaderAddress, header.Source));
        if (rows == 0 || (rows & ~_roster.AllRows) != 0 || header.Step != _roster.End)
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
        rows &= _table.Rows & (isUrgent && _roster.IsLead ? _roster.AllRows : _roster.OwnRows);
        if (rows != 0 && nowMs >= _answeredMs + (_station.Time.RetryMs >> 1))
        {
            Send((rows & _roster.OwnRows) == 0 ? 0 : _roster.OwnRows & _table.Rows);
            Send(rows & ~_roster.OwnRows);
            _answeredMs = _station.Clock.NowMs();
        }

        return Heard.Fine;
    }

    private void WriteRows(BitWriter bits, int rows)
    {
        for (int slot = 0; slot < _station.Time.Slots; slot++)
        {
            bits.Write((rows >> slot) & 1, 1);
        }
    }

    private int ReadRows(BitReader bits)
    {
        int rows = 0;
        for (int slot = 0; slot < _station.Time.Slots; slot++)
        {
            rows |= bits.Read(1) << slot;
        }

        return rows;
    }
}
