using NanoMote.Coding;
using NanoMote.Numerics;

namespace NanoMote.SelfLocalization;

/// <summary>
/// A mote's Gaussian, and what it owes to each link: the share of its precision along that link, and how far the link moved it.
/// A receiver takes its own link out again, so what it told a neighbour does not come back to it as news.
/// docs/self-localization.md has the bits.
/// </summary>
internal sealed class PositionMessage
{
    private const int Bits = 23;
    private const int Offset = 1 << (Bits - 1);
    private const int MaxEntries = 48;
    private const int MaxShareQ8 = 240;

    // The shares add up to about 2, so no more entries than fit are this large.
    private const int CrowdedShareQ8 = 11;

    private readonly PositionEstimate _read = new();

    public static void Write(BitWriter body, PositionEstimate position, Evidence evidence)
    {
        body.Write((int)position.Status, 2);
        if (position.Status < PositionStatus.Located)
        {
            return;
        }

        body.Write(position.X + Offset, Bits);
        body.Write(position.Y + Offset, Bits);
        body.Write(position.A + Offset, Bits);
        body.Write(position.B + Offset, Bits);
        body.Write(position.C + Offset, Bits);
        body.Write(position.Gain + Offset, Bits);
        body.Write(position.SharedSigma, Bits - 1);
        int minQ8 = evidence.Count > MaxEntries ? CrowdedShareQ8 : 1;
        for (int i = 0, written = 0; i < evidence.Count && written < MaxEntries; i++)
        {
            // With h the share and z the residual, the link moved the mean by z sqrt(h) / (1 - h) standard deviations.
            Neighbour link = evidence.Links[i];
            long along = position.Along(link.DirectionXQ14, link.DirectionYQ14, 0);
            long rootQ12 = Fixed.Min((along << 20) / (link.SigmaLength * evidence.WiderQ8), 1 << 12);
            long shareQ8 = Fixed.Min(((rootQ12 * rootQ12) + (1 << 15)) >> 16, MaxShareQ8);
            if (shareQ8 >= minQ8)
            {
                long pushQ5 = ((((link.ResidualQ8 * rootQ12) << 2) / (evidence.WiderQ8 * (256 - shareQ8))) + 1) >> 1;
                body.WriteFlag(true);
                body.Write(link.Address, 16);
                body.Write(shareQ8, 8);
                body.Write(Fixed.Clamp(pushQ5, -256, 255) + 256, 9);
                written++;
            }
        }

        body.WriteFlag(false);
    }

    /// <summary>Gives <paramref name="sender"/> the position that it would have without its link to this mote.</summary>
    public bool TryRead(BitReader body, Neighbour sender, int self, PositionEstimate own)
    {
        PositionEstimate read = _read;
        int shareQ8 = 0, pushQ5 = 0;
        read.Status = (PositionStatus)body.Read(2);
        if (read.Status >= PositionStatus.Located)
        {
            read.MoveTo(body.Read(Bits) - Offset, body.Read(Bits) - Offset);
            read.SetFactor(body.Read(Bits) - Offset, body.Read(Bits) - Offset, body.Read(Bits) - Offset);
            read.Gain = body.Read(Bits) - Offset;
            read.SharedSigma = body.Read(Bits - 1);
            while (body.ReadFlag())
            {
                bool isMine = body.Read(16) == self;
                int entry = body.Read(17);
                shareQ8 = isMine ? entry >> 9 : shareQ8;
                pushQ5 = isMine ? (entry & 511) - 256 : pushQ5;
            }
        }

        if (!body.EndedCleanly() || shareQ8 > MaxShareQ8)
        {
            return false;
        }

        sender.CopyFrom(read);
        if (shareQ8 > 0)
        {
            long length = Fixed.Hypot(read.X - own.X, read.Y - own.Y, 0);
            long xQ14 = ((long)(read.X - own.X) << 14) / length;
            long yQ14 = ((long)(read.Y - own.Y) << 14) / length;
            long push = (pushQ5 * read.Along(xQ14, yQ14, 0)) >> 5;
            sender.MoveTo(read.X - ((push * xQ14) >> 14), read.Y - ((push * yQ14) >> 14));
            sender.Widen(Fixed.Sqrt((1 << 24) / (256 - shareQ8)));
        }

        return true;
    }
}
