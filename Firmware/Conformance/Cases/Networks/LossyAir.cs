using System;
using NanoMote.Coding;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>A radio with a fixed delay, which digests every frame. Some receptions are lost, damaged or doubled.</summary>
internal sealed class LossyAir
{
    /// <summary>When <see cref="DeliverNext"/> is next due.</summary>
    public long DueMs = Timetable.Never;

    /// <summary>A bit for each <see cref="FrameKind"/> that has been sent.</summary>
    public int Kinds;
    public bool Overflowed;

    private const int Capacity = 32;
    private const int LostQ8 = 16;
    private const int DamagedQ8 = 2;
    private const int DoubledQ8 = 2;

    private readonly Case _digest;
    private readonly Board[] _boards;
    private readonly SeededRandom _random = new(9);

    // For each board, a bit for each other board in range.
    private readonly int[] _receivers = new int[Terrain.Count];

    private readonly byte[][] _frames = new byte[Capacity][];
    private readonly int[] _lengths = new int[Capacity];
    private readonly int[] _senders = new int[Capacity];
    private readonly long[] _arrivalsMs = new long[Capacity];
    private int _sent;
    private int _delivered;

    public LossyAir(Case digest, Board[] boards, Blueprint blueprint)
    {
        _digest = digest;
        _boards = boards;
        for (int index = 0; index < Capacity; index++)
        {
            _frames[index] = new byte[FrameHeader.MaxFrameBytes];
        }

        for (int from = 0; from < Terrain.Count; from++)
        {
            for (int to = 0; to < Terrain.Count; to++)
            {
                _receivers[from] |= to != from && blueprint.InRange(from, to) ? 1 << to : 0;
            }
        }
    }

    public void Send(int sender, byte[] frame, int length, long nowMs)
    {
        _digest.Add(nowMs);
        _digest.Add(frame, length);
        Kinds |= 1 << ((256 | frame[0]) & 31);
        if (_sent - _delivered == Capacity)
        {
            Overflowed = true;
            return;
        }

        int index = _sent++ % Capacity;
        Array.Copy(frame, _frames[index], length);
        _lengths[index] = length;
        _senders[index] = sender;
        _arrivalsMs[index] = nowMs + Blueprint.DelayMs;
        DueMs = _arrivalsMs[_delivered % Capacity];
    }

    public void DeliverNext()
    {
        int index = _delivered % Capacity;
        int receivers = _receivers[_senders[index]];
        for (int to = 0; receivers != 0; to++, receivers >>= 1)
        {
            if ((receivers & 1) != 0 && _boards[to].IsListening)
            {
                Deliver(_boards[to].Mote, _frames[index], _lengths[index]);
            }
        }

        DueMs = ++_delivered == _sent ? Timetable.Never : _arrivalsMs[_delivered % Capacity];
    }

    private void Deliver(Mote mote, byte[] frame, int length)
    {
        int fateQ8 = _random.Next() & 255;
        if (fateQ8 < DamagedQ8)
        {
            int at = (int)_random.Below(length);
            frame[at] ^= 0x80;
            mote.OnFrame(frame, length);
            frame[at] ^= 0x80;
        }
        else if (fateQ8 >= DamagedQ8 + LostQ8)
        {
            mote.OnFrame(frame, length);
            if (fateQ8 >= 256 - DoubledQ8)
            {
                mote.OnFrame(frame, length);
            }
        }
    }
}
