using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>The estimates of a few steps in a row, each on a grid of about a twentieth of its uncertainty.</summary>
internal sealed class EstimatesMessage
{
    public const int MaxSteps = 8;

    // An estimate's codes: state, shift, x, y, the two standard deviations, the correlation, u, v.
    private const int Codes = 9;
    private const int MaxCode = 1 << 12;
    private const int MaxAge = 1 << 10;
    private const int CorrelationBits = 7;
    private const int FullCorrelation = 63;

    public int Count;
    public int LastStep;

    private readonly int[] _codes;

    public EstimatesMessage(int maxSteps)
    {
        _codes = new int[maxSteps * Codes];
    }

    public bool IsFull => Count * Codes == _codes.Length;

    public void Add(int step, TrackState state, Estimate estimate)
    {
        long sigmaX = Fixed.Sqrt(estimate.VarX) + 1;
        long sigmaY = Fixed.Sqrt(estimate.VarY) + 1;
        long largest = Fixed.Max(Fixed.Max(sigmaX, sigmaY), Fixed.Abs(estimate.U) + Fixed.Abs(estimate.V));
        int shift = Grid.ShiftFor(Fixed.Max(Fixed.Min(sigmaX, sigmaY) >> 4, largest >> 10));
        int[] codes = _codes;
        int at = Codes * Count++;
        codes[at] = (int)state;
        codes[at + 1] = shift;
        codes[at + 2] = Grid.CellOf(estimate.X, shift);
        codes[at + 3] = Grid.CellOf(estimate.Y, shift);
        codes[at + 4] = Grid.Round(sigmaX, shift);
        codes[at + 5] = Grid.Round(sigmaY, shift);
        codes[at + 6] = (int)Fixed.Clamp(estimate.CovXY / sigmaX * 64 / sigmaY, -FullCorrelation, FullCorrelation);
        codes[at + 7] = Grid.Round(estimate.U, shift);
        codes[at + 8] = Grid.Round(estimate.V, shift);
        LastStep = step;
    }

    /// <summary>Gives the state of the estimate at an index, oldest first.</summary>
    public TrackState Get(int index, Estimate result)
    {
        int[] codes = _codes;
        int at = Codes * index;
        int shift = codes[at + 1];
        long sigmaX = Grid.Length(codes[at + 4], shift, SensorModel.Far);
        long sigmaY = Grid.Length(codes[at + 5], shift, SensorModel.Far);
        result.X = Grid.CoordinateOf(codes[at + 2], shift);
        result.Y = Grid.CoordinateOf(codes[at + 3], shift);
        result.VarX = sigmaX * sigmaX;
        result.CovXY = sigmaX * sigmaY * codes[at + 6] / 64;
        result.VarY = sigmaY * sigmaY;
        result.U = Grid.Length(codes[at + 7], shift, SensorModel.Far);
        result.V = Grid.Length(codes[at + 8], shift, SensorModel.Far);
        return (TrackState)codes[at];
    }

    public void Write(BitWriter bits, int frameStep)
    {
        int[] codes = _codes;
        bits.WriteCount(frameStep - LastStep, 0);
        bits.WriteCount(Count - 1, 0);
        for (int at = 0; at < Count * Codes; at += Codes)
        {
            bits.Write((codes[at] << Grid.ShiftBits) | codes[at + 1], 2 + Grid.ShiftBits);
            Grid.WriteCell(bits, codes[at + 2], codes[at + 1]);
            Grid.WriteCell(bits, codes[at + 3], codes[at + 1]);
            bits.WriteCount(codes[at + 4], 5);
            bits.WriteCount(codes[at + 5], 5);
            bits.Write(codes[at + 6] + FullCorrelation, CorrelationBits);
            bits.WriteSigned(codes[at + 7], 5);
            bits.WriteSigned(codes[at + 8], 5);
        }
    }

    public bool TryRead(BitReader bits, int frameStep)
    {
        int[] codes = _codes;
        LastStep = frameStep - bits.ReadCount(0, MaxAge);
        Count = bits.ReadCount(0, (codes.Length / Codes) - 1) + 1;
        for (int at = 0; at < Count * Codes; at += Codes)
        {
            codes[at] = bits.Read(2);
            codes[at + 1] = Grid.ReadShift(bits);
            codes[at + 2] = Grid.ReadCell(bits, codes[at + 1]);
            codes[at + 3] = Grid.ReadCell(bits, codes[at + 1]);
            codes[at + 4] = bits.ReadCount(5, MaxCode);
            codes[at + 5] = bits.ReadCount(5, MaxCode);
            codes[at + 6] = bits.Read(CorrelationBits) - FullCorrelation;
            codes[at + 7] = bits.ReadSigned(5, MaxCode);
            codes[at + 8] = bits.ReadSigned(5, MaxCode);
            bits.Failed |= codes[at] > (int)TrackState.Lost || codes[at + 6] > FullCorrelation;
        }

        return bits.EndedCleanly();
    }
}
