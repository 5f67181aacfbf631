using System;
using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// Sends and receives a whole weighted cloud in fragments, as Hlinka's distributed particle filter does. It is the baseline
/// against which a mixture's saving is measured.
/// </summary>
internal sealed class ParticleFragments
{
    // The frame format: a fragment's particles, and each one's bits. A negative log weight loses its low five bits.
    private const int PerFragment = 32;
    private const int OffsetBits = 12;
    private const int VelocityBits = 9;
    private const int WeightBits = 7;
    private const int WeightShift = 5;

    // The particles that have come, in order, for a step.
    private readonly ParticleCloud _cloud;
    private int _received;
    private int _step;

    public ParticleFragments(int particles)
    {
        _cloud = new ParticleCloud(particles);
    }

    /// <summary>Writes the fragment that begins at a particle, and gives the particle after it.</summary>
    public static int Write(BitWriter bits, ParticleFilter filter, int start)
    {
        ParticleCloud cloud = filter.Cloud;
        if (start == 0)
        {
            filter.Motion.ExposeVelocities(cloud);
        }

        int end = (int)Fixed.Min(start + PerFragment, cloud.Count);
        long widest = 0, fastest = 0;
        for (int i = start; i < end; i++)
        {
            widest = Fixed.Max(widest, Fixed.Max(Fixed.Abs(cloud.X[i] - cloud.X[start]), Fixed.Abs(cloud.Y[i] - cloud.Y[start])));
            fastest = Fixed.Max(fastest, Fixed.Max(Fixed.Abs(cloud.U[i]), Fixed.Abs(cloud.V[i])));
        }

        int shift = Grid.ShiftFor(widest >> (OffsetBits - 3));
        int velocityShift = Grid.ShiftFor(fastest >> (VelocityBits - 3));
        int x = Grid.CellOf(cloud.X[start], shift), y = Grid.CellOf(cloud.Y[start], shift);
        bits.Write(start / PerFragment, 7);
        bits.WriteFlag(fastest != 0);
        bits.Write((shift << Grid.ShiftBits) | velocityShift, 2 * Grid.ShiftBits);
        Grid.WriteCell(bits, x, shift);
        Grid.WriteCell(bits, y, shift);
        for (int i = start; i < end; i++)
        {
            WriteOffset(bits, Grid.CellOf(cloud.X[i], shift) - x, OffsetBits);
            WriteOffset(bits, Grid.CellOf(cloud.Y[i], shift) - y, OffsetBits);
            int negLogWeight = (cloud.NegLogWeight[i] - cloud.MinNegLogWeight) >> WeightShift;
            bits.Write(Fixed.Clamp(negLogWeight, 0, (1 << WeightBits) - 1), WeightBits);
            if (fastest != 0)
            {
                WriteOffset(bits, Grid.Round(cloud.U[i], velocityShift), VelocityBits);
                WriteOffset(bits, Grid.Round(cloud.V[i], velocityShift), VelocityBits);
            }
        }

        return end;
    }

    /// <summary>Reads the rest of a body. Only the fragment that is next in turn is kept.</summary>
    public bool TryRead(BitReader bits, int step)
    {
        ParticleCloud cloud = _cloud;
        int start = bits.Read(7) * PerFragment;
        bool moves = bits.ReadFlag();
        int shift = Grid.ReadShift(bits);
        int velocityShift = Grid.ReadShift(bits);
        int x = Grid.CoordinateOf(Grid.ReadCell(bits, shift), shift), y = Grid.CoordinateOf(Grid.ReadCell(bits, shift), shift);
        int end = (int)Fixed.Min(start + PerFragment, cloud.Count);
        if (start >= end || !bits.Holds((end - start) * ((2 * OffsetBits) + WeightBits + (moves ? 2 * VelocityBits : 0))))
        {
            return false;
        }

        if (start != (step == _step ? _received : 0) && start != 0)
        {
            return true;
        }

        for (int i = start; i < end; i++)
        {
            cloud.X[i] = x + Grid.Length(ReadOffset(bits, OffsetBits), shift, Units.Span);
            cloud.Y[i] = y + Grid.Length(ReadOffset(bits, OffsetBits), shift, Units.Span);
            cloud.NegLogWeight[i] = bits.Read(WeightBits) << WeightShift;
            cloud.U[i] = moves ? Grid.Length(ReadOffset(bits, VelocityBits), velocityShift, Units.Fastest) : 0;
            cloud.V[i] = moves ? Grid.Length(ReadOffset(bits, VelocityBits), velocityShift, Units.Fastest) : 0;
        }

        _step = step;
        _received = end;
        return true;
    }

    /// <summary>Gives a filter the cloud of a step. False if not all of it has come.</summary>
    public bool TryUnpack(ParticleFilter filter, int step)
    {
        ParticleCloud cloud = filter.Cloud;
        if (step != _step || _received != cloud.Count)
        {
            return false;
        }

        _received = 0;
        Array.Copy(_cloud.X, cloud.X, cloud.Count);
        Array.Copy(_cloud.Y, cloud.Y, cloud.Count);
        Array.Copy(_cloud.U, cloud.U, cloud.Count);
        Array.Copy(_cloud.V, cloud.V, cloud.Count);
        Array.Copy(_cloud.NegLogWeight, cloud.NegLogWeight, cloud.Count);
        filter.Motion.AdoptVelocities(cloud);
        filter.Remeasure();
        return true;
    }

    private static void WriteOffset(BitWriter bits, int value, int width) =>
        bits.Write(Fixed.Clamp(value + (1 << (width - 1)), 0, (1 << width) - 1), width);

    private static int ReadOffset(BitReader bits, int width) => bits.Read(width) - (1 << (width - 1));
}
