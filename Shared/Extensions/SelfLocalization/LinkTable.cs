namespace NanoMote.SelfLocalization;

/// <summary>A mote's links. When it is full, a nearer link takes the place of the farthest.</summary>
internal sealed class LinkTable
{
    /// <summary>A value is at least this, and less than it plus 2^<see cref="ValueBits"/>.</summary>
    public const int MinValue = -(1 << 16);
    public const int ValueBits = 23;

    public readonly Neighbour[] Rows;
    public int Count;

    // So many values of the greatest size fit in a sum.
    private const int MaxValues = 255;

    private readonly int _nearer;

    public LinkTable(LocatorConfig config)
    {
        _nearer = config.IsRss ? 1 : -1;
        Rows = new Neighbour[config.Links];
        for (int i = 0; i < Rows.Length; i++)
        {
            Rows[i] = new Neighbour();
        }
    }

    public Neighbour? Find(int address)
    {
        Neighbour[] rows = Rows;
        for (int i = Count - 1; i >= 0; i--)
        {
            if (rows[i].Address == address)
            {
                return rows[i];
            }
        }

        return null;
    }

    /// <summary>Takes a value that this mote has measured.</summary>
    public void AddOwn(int address, int value)
    {
        if (value >= MinValue && value < MinValue + (1 << ValueBits) && Admit(address, value) is { Count: < MaxValues } link)
        {
            link.Sum += value;
            link.Count++;
        }
    }

    /// <summary>Takes the neighbour's mean, in place of any that it gave before.</summary>
    public void SetTheirs(int address, int value)
    {
        if (Admit(address, value) is { } link)
        {
            link.Theirs = value;
        }
    }

    private Neighbour? Admit(int address, int value)
    {
        if (Find(address) is { } known)
        {
            return known;
        }

        Neighbour? link = Count < Rows.Length ? Rows[Count++] : FarthestBeyond(value);
        if (link != null)
        {
            link.Address = address;
            link.Status = PositionStatus.TooFewLinks;
            link.Sum = link.Count = 0;
            link.Theirs = Neighbour.NoValue;
        }

        return link;
    }

    private Neighbour? FarthestBeyond(int value)
    {
        Neighbour? farthest = null;
        for (int i = 0; i < Count; i++)
        {
            int other = Rows[i].Value();
            if (other * _nearer < value * _nearer)
            {
                farthest = Rows[i];
                value = other;
            }
        }

        return farthest;
    }
}
