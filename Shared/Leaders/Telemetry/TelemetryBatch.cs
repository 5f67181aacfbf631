using System;
using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>
/// Gathers telemetry entries, each a kind, a length and the payload of a record. A leader sends them towards the gateway
/// many to a frame, with those from further out; the gateway makes a record of each.
/// </summary>
internal sealed class TelemetryBatch : IArqReceiver
{
    // ARQ's sequence number and the length come first in the frame.
    private const int MaxBytes = FrameHeader.MaxBodyBytes - 2;
    private const int EntryHeaderBytes = 2;
    private const int StampBytes = 6;

    /// <summary>When <see cref="Flush"/> is next due.</summary>
    public long NextMs = Timetable.Never;

    private readonly byte[] _entries = new byte[MaxBytes];
    private readonly byte[] _heard = new byte[MaxBytes];
    private readonly BitWriter _bits;
    private readonly ProtocolContext _context;
    private int _length;
    private int _heardLength;

    public TelemetryBatch(ProtocolContext context)
    {
        _context = context;
        _bits = new BitWriter(_entries);
    }

    /// <summary>Starts an entry about a mote in a step, with room for so many more bytes.</summary>
    public BitWriter Open(RecordKind kind, int address, int step, int maxBytes, long nowMs)
    {
        MakeRoom(EntryHeaderBytes + StampBytes + maxBytes, nowMs);
        _entries[_length] = (byte)kind;
        _bits.Begin(_length + EntryHeaderBytes, MaxBytes);
        _bits.Write32(step);
        _bits.Write(address, 16);
        return _bits;
    }

    /// <summary>Ends the entry. It leaves when the step's reports are in and its filter has had time to run.</summary>
    public void Close(long nowMs)
    {
        int end = _bits.End();
        _entries[_length + 1] = (byte)(end - _length - EntryHeaderBytes);
        _length = end;
        if (NextMs == Timetable.Never)
        {
            Timetable time = _context.Time;
            NextMs = time.EndOf(time.StepEndedBy(nowMs)) + ((time.FilterMs + (3 * time.ScheduleMs)) / 4);
        }
    }

    public bool TryRead(FrameHeader header, BitReader body)
    {
        int length = _heardLength = body.Read(8);
        for (int i = 0; i < length && i < MaxBytes; i++)
        {
            _heard[i] = (byte)body.Read(8);
        }

        return length <= MaxBytes && body.EndedCleanly() && AreEntries(length);
    }

    public void Accept(FrameHeader header, long nowMs)
    {
        MakeRoom(_heardLength, nowMs);
        Array.Copy(_heard, 0, _entries, _length, _heardLength);
        _length += _heardLength;
        NextMs = nowMs;
    }

    public void Flush(long nowMs)
    {
        if (_context.Stream is { } stream)
        {
            for (int at = 0; at < _length; at += EntryHeaderBytes + ByteAt(_entries, at + 1))
            {
                stream.Pass((RecordKind)ByteAt(_entries, at), _entries, at + EntryHeaderBytes, ByteAt(_entries, at + 1));
            }
        }
        else if (!_context.IsGateway && _length != 0)
        {
            BitWriter body = _context.Arq.Compose();
            body.Write(_length, 8);
            for (int i = 0; i < _length; i++)
            {
                body.Write(ByteAt(_entries, i), 8);
            }

            _context.Arq.SendUpstream(FrameKind.TelemetryBatch, _context.Time.StepEndedBy(nowMs));
        }

        _length = 0;
        NextMs = Timetable.Never;
    }

    private static int ByteAt(byte[] bytes, int at) => (256 * bytes[at]) >> 8;

    private bool AreEntries(int length)
    {
        int at = 0;
        while (at + EntryHeaderBytes <= length
            && ByteAt(_heard, at) >= (int)RecordKind.Health && ByteAt(_heard, at) <= (int)RecordKind.Sample)
        {
            at += EntryHeaderBytes + ByteAt(_heard, at + 1);
        }

        return at == length && length != 0;
    }

    private void MakeRoom(int bytes, long nowMs)
    {
        if (_length + bytes > MaxBytes)
        {
            Flush(nowMs);
        }
    }
}
