using NanoMote.Coding;

namespace NanoMote.SelfLocalization;

/// <summary>
/// The means that a mote has measured, so that both ends of a link use the same value. docs/self-localization.md has the bits.
/// </summary>
internal static class LinksMessage
{
    private const int MaxEntries = 45;

    /// <summary>Writes the rows from one on, and gives the first that did not fit.</summary>
    public static int Write(BitWriter body, LinkTable table, int row)
    {
        for (int written = 0; row < table.Count && written < MaxEntries; row++)
        {
            Neighbour link = table.Rows[row];
            if (link.Count > 0)
            {
                body.WriteFlag(true);
                body.Write(link.Address, 16);
                body.Write((link.Sum / link.Count) - LinkTable.MinValue, LinkTable.ValueBits);
                written++;
            }
        }

        body.WriteFlag(false);
        return row;
    }

    /// <summary>Gives the table the value, if there is one, of the link between the sender and this mote.</summary>
    public static bool TryRead(BitReader body, int sender, int self, LinkTable table)
    {
        int value = Neighbour.NoValue;
        while (body.ReadFlag())
        {
            bool isMine = body.Read(16) == self;
            int read = body.Read(LinkTable.ValueBits) + LinkTable.MinValue;
            value = isMine ? read : value;
        }

        if (body.EndedCleanly() && value != Neighbour.NoValue)
        {
            table.SetTheirs(sender, value);
        }

        return body.EndedCleanly();
    }
}
