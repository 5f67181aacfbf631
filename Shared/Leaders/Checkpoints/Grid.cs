using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>Lengths on the air are whole multiples of 2^shift units, with the shift chosen to suit their uncertainty.</summary>
internal static class Grid
{
    public const int ShiftBits = 5;
    public const int MaxShift = 24;

    // A coordinate runs from one span before the origin to three after it.
    private const int CoordinateBits = 26;

    /// <summary>The largest shift whose cell is no longer than <paramref name="length"/>.</summary>
    public static int ShiftFor(long length)
    {
        int shift = length >= 1 << 12 ? 12 : 0;
        while (shift < MaxShift && length >> shift > 1)
        {
            shift++;
        }

        return shift;
    }

    public static int Round(long length, int shift) => (int)((length + ((1 << shift) >> 1)) >> shift);

    /// <summary>The length of so many cells, cut off at a limit.</summary>
    public static int Length(long cells, int shift, long limit) => (int)Fixed.Clamp(cells << shift, -limit, limit);

    public static int CellOf(int coordinate, int shift) =>
        (int)Fixed.Clamp(Round((long)coordinate + Units.Span, shift), 0, (1 << (CoordinateBits - shift)) - 1);

    public static int CoordinateOf(int cell, int shift) => (cell << shift) - Units.Span;

    public static void WriteCell(BitWriter bits, int cell, int shift) => bits.Write(cell, CoordinateBits - shift);

    public static int ReadCell(BitReader bits, int shift) => (bits.Read(CoordinateBits - 2 - shift) << 2) | bits.Read(2);

    public static int ReadShift(BitReader bits)
    {
        int shift = bits.Read(ShiftBits);
        bits.Failed |= shift > MaxShift;
        return shift > MaxShift ? MaxShift : shift;
    }
}
