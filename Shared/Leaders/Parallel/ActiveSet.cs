using NanoMote.Coding;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>Who does what in a vector. It follows from the checkpoint alone, so leaders in step agree without a word.</summary>
internal sealed class ActiveSet
{
    // Raised whenever the filter or the coding changes its bits, so that two versions never decode each other's vectors.
    private const int Revision = 1;

    /// <summary>The vector is the steps after the first of these, up to the second.</summary>
    public int Start;
    public int End;

    /// <summary>The slots of all the chosen sensors, and of this leader's, as masks.</summary>
    public int AllRows;
    public int OwnRows;

    /// <summary>Whether the nearest sensor is this leader's.</summary>
    public bool IsLead;

    /// <summary>Whether this leader knows enough to follow the vector, and is near enough to need to.</summary>
    public bool IsConcerned;

    /// <summary>Whether the gateway decodes the vector for itself, so that no estimates need be sent to it.</summary>
    public bool GatewayFollows;

    private readonly ProtocolContext _context;
    private readonly SensorSelector _selector;
    private readonly ClusterGrades? _grades;

    /// <param name="context">The leader.</param>
    /// <param name="selector">Holds the chosen sensors.</param>
    /// <param name="isSingle">Whether they are all to be one leader's (Ing 4.10).</param>
    public ActiveSet(ProtocolContext context, SensorSelector selector, bool isSingle)
    {
        _context = context;
        _selector = selector;
        _grades = isSingle ? new ClusterGrades(context.Known) : null;
    }

    /// <summary>Chooses the sensors nearest the point where the target is expected in the middle of the vector.</summary>
    public void Choose(int x, int y)
    {
        Neighbourhood known = _context.Known;
        LeaderConfig config = _context.Config;
        _selector.OnlyLeader = -1;
        _selector.Choose(x, y);
        long radius = _selector.Radius();
        if (_grades != null && _selector.Count != 0)
        {
            _selector.OnlyLeader = CommonestLeader(_grades);
            _selector.Choose(x, y);
        }

        AllRows = (int)((1L << _selector.Count) - 1);
        OwnRows = RowsOf(known.Self);
        IsLead = _selector.Count != 0 && known.Owns(_selector.Nearest);

        // A table that holds every sensor within the radius of the point gives the choice that a complete one would.
        long reach = Fixed.Max(radius, _selector.Radius());
        long distance = Fixed.Sqrt(known.SquareDistance(known.Self, x, y));
        GatewayFollows = Fixed.Hypot(x - config.GatewayX, y - config.GatewayY, 0) + reach <= config.GatewayReach;
        IsConcerned = _selector.Count != 0 && ((_context.IsGateway && GatewayFollows)
            || (distance + reach <= known.SensorReach
                && (OwnRows != 0 || (distance <= radius + known.ClusterRadius && HearsAll()))));
    }

    /// <summary>The slots of a leader's sensors; none for an index that is negative.</summary>
    public int RowsOf(int leader)
    {
        int rows = 0;
        for (int slot = 0; slot < _selector.Count; slot++)
        {
            rows |= LeaderOf(slot) == leader ? 1 << slot : 0;
        }

        return rows;
    }

    public int LeaderOf(int slot) => _context.Known.SensorLeader[_selector.Chosen[slot]];

    /// <summary>The 24-bit name of a checkpoint together with the choice made from it.</summary>
    public int NameOf(Checkpoint checkpoint)
    {
        int digest = checkpoint.Digest();
        for (int slot = 0; slot < _selector.Count; slot++)
        {
            digest = Hash.Mix(digest, _context.Known.SensorAddress[_selector.Chosen[slot]]);
        }

        return Hash.Mix(digest, Revision) & 0xFFFFFF;
    }

    private bool HearsAll()
    {
        Neighbourhood known = _context.Known;
        int slot = 0;
        while (slot < _selector.Count && known.Reaches(LeaderOf(slot), known.LeaderX[known.Self], known.LeaderY[known.Self]))
        {
            slot++;
        }

        return slot == _selector.Count;
    }

    /// <summary>
    /// Of the best clusters, the one with the most of the chosen sensors, the nearest of them counting half as much again.
    /// </summary>
    private int CommonestLeader(ClusterGrades grades)
    {
        int nearest = _context.Known.SensorLeader[_selector.Nearest];
        int best = nearest;
        int max = 0;
        for (int slot = 0; slot < _selector.Count; slot++)
        {
            int leader = LeaderOf(slot);
            int votes = leader == nearest ? 1 : 0;
            for (int rows = RowsOf(leader); rows != 0; rows &= rows - 1)
            {
                votes += 2;
            }

            votes += 2 * ScheduleMessage.MaxSensors * (ClusterGrades.Empty - grades.Faults[leader]);
            if (votes > max)
            {
                best = leader;
                max = votes;
            }
        }

        return best;
    }
}
