using System;
using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// A Gaussian mixture as small integers. A component is its mean and the Cholesky factor of its covariance, which
/// gives a valid covariance however it is rounded, on a grid of about a sixth of its narrowest spread.
/// </summary>
internal sealed class QuantizedMixture
{
    // A component's codes: weight; position shift, x, y and three entries; velocity shift, u, v and seven entries.
    private const int Codes = 17;
    private const int Shift = 1;
    private const int VelocityShift = 7;
    private const int WeightBits = 6;

    // A motion with no velocity sends this as the velocity's shift, and nothing after it.
    private const int NoVelocity = Grid.MaxShift;

    // No code but a cell is larger, which bounds the size of a frame.
    private const int MaxCode = 511;

    private readonly int[] _codes;
    private int _count;

    public QuantizedMixture(int capacity)
    {
        _codes = new int[capacity * Codes];
    }

    public void Capture(GaussianMixture mixture)
    {
        _count = mixture.Count;
        int[] codes = _codes;
        Array.Clear(codes, 0, codes.Length);
        for (int m = 0, at = 0; m < _count; m++, at += Codes)
        {
            int[] mean = mixture.Components[m].Mean;
            int[] factor = mixture.Components[m].Factor;
            codes[at] = _count == 1 ? 1 : mixture.Weights[m];
            long widest = Fixed.Max(Fixed.Max(factor[0], factor[5]), Fixed.Abs(factor[4]));
            int shift = codes[at + Shift] = Grid.ShiftFor(Fixed.Max(Fixed.Min(factor[0], factor[5]) >> 2, widest >> 7));
            codes[at + 2] = Grid.CellOf(mean[0], shift);
            codes[at + 3] = Grid.CellOf(mean[1], shift);
            codes[at + 4] = (int)Fixed.Max(Code(factor[0], shift), 1);
            codes[at + 5] = Code(factor[4], shift);
            codes[at + 6] = (int)Fixed.Max(Code(factor[5], shift), 1);

            widest = 0;
            for (int entry = 8; entry < 16; entry++)
            {
                widest = Fixed.Max(widest, Fixed.Abs(factor[entry]));
            }

            long cell = Fixed.Max(widest >> 2, (Fixed.Abs(mean[2]) + Fixed.Abs(mean[3])) >> 7);
            shift = codes[at + VelocityShift] = cell == 0 ? NoVelocity : (int)Fixed.Min(Grid.ShiftFor(cell), NoVelocity - 1);
            codes[at + 8] = Code(mean[2], shift);
            codes[at + 9] = Code(mean[3], shift);
            for (int k = 0; k < 7; k++)
            {
                codes[at + 10 + k] = Code(factor[EntryOf(k)], shift);
            }
        }
    }

    public void Expand(GaussianMixture mixture)
    {
        mixture.Count = _count;
        int[] codes = _codes;
        for (int m = 0, at = 0; m < _count; m++, at += Codes)
        {
            int[] mean = mixture.Components[m].Mean;
            int[] factor = mixture.Components[m].Factor;
            mixture.Weights[m] = codes[at];
            int shift = codes[at + Shift];
            mean[0] = Grid.CoordinateOf(codes[at + 2], shift);
            mean[1] = Grid.CoordinateOf(codes[at + 3], shift);
            factor[0] = Grid.Length(codes[at + 4], shift, Units.Span);
            factor[4] = Grid.Length(codes[at + 5], shift, Units.Span);
            factor[5] = Grid.Length(codes[at + 6], shift, Units.Span);
            shift = codes[at + VelocityShift];
            mean[2] = Grid.Length(codes[at + 8], shift, Units.Fastest);
            mean[3] = Grid.Length(codes[at + 9], shift, Units.Fastest);
            for (int k = 0; k < 7; k++)
            {
                factor[EntryOf(k)] = Grid.Length(codes[at + 10 + k], shift, Units.Fastest / 2);
            }
        }
    }

    public int Digest(int digest)
    {
        for (int i = 0; i < _count * Codes; i++)
        {
            digest = Hash.Mix(digest, _codes[i]);
        }

        return digest;
    }

    public void Write(BitWriter bits)
    {
        int[] codes = _codes;
        bits.WriteCount(_count - 1, 0);
        for (int at = 0; at < _count * Codes; at += Codes)
        {
            bits.Write(codes[at] - 1, _count == 1 ? 0 : WeightBits);
            int shift = codes[at + Shift];
            bits.Write(shift, Grid.ShiftBits);
            Grid.WriteCell(bits, codes[at + 2], shift);
            Grid.WriteCell(bits, codes[at + 3], shift);
            bits.WriteCount(codes[at + 4] - 1, 3);
            bits.WriteSigned(codes[at + 5], 3);
            bits.WriteCount(codes[at + 6] - 1, 3);
            bits.Write(codes[at + VelocityShift], Grid.ShiftBits);
            for (int k = 8; k < Codes && codes[at + VelocityShift] != NoVelocity; k++)
            {
                bits.WriteSigned(codes[at + k], OrderOf(k));
            }
        }
    }

    /// <summary>Any bits give a mixture that can be expanded; the reader says whether they were well formed.</summary>
    public void Read(BitReader bits)
    {
        int[] codes = _codes;
        _count = bits.ReadCount(0, (codes.Length / Codes) - 1) + 1;
        for (int at = 0; at < _count * Codes; at += Codes)
        {
            codes[at] = bits.Read(_count == 1 ? 0 : WeightBits) + 1;
            int shift = codes[at + Shift] = Grid.ReadShift(bits);
            codes[at + 2] = Grid.ReadCell(bits, shift);
            codes[at + 3] = Grid.ReadCell(bits, shift);
            codes[at + 4] = bits.ReadCount(3, MaxCode - 1) + 1;
            codes[at + 5] = bits.ReadSigned(3, MaxCode);
            codes[at + 6] = bits.ReadCount(3, MaxCode - 1) + 1;
            codes[at + VelocityShift] = Grid.ReadShift(bits);
            for (int k = 8; k < Codes; k++)
            {
                codes[at + k] = codes[at + VelocityShift] == NoVelocity ? 0 : bits.ReadSigned(OrderOf(k), MaxCode);
            }
        }
    }

    private static int Code(int length, int shift) => (int)Fixed.Clamp(Grid.Round(length, shift), -MaxCode, MaxCode);

    /// <summary>Where in a factor the seven entries of its velocity rows are.</summary>
    private static int EntryOf(int k) => k < 3 ? 8 + k : 9 + k;

    /// <summary>The order of the Exp-Golomb code: higher for the mean velocity than for the factor's entries.</summary>
    private static int OrderOf(int code) => code < 10 ? 5 : 2;
}
