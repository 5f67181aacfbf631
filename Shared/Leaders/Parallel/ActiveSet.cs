using NanoMote.Coding;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// The sensors that measure in a vector, and each leader's part in it. A sensor's slot is its index in the set. All of it follows
/// from the checkpoint, so leaders that hold the same one agree without a frame.
/// </summary>
internal sealed class ActiveSet
{
    // Raised whenever the filter or the coding changes its bits, so that two versions never decode each other's vectors.
    public const int Revision = 1;

    // For how long a leader whose rows did not come is passed over. Long, since trying it again may lose a whole vector.
    private const int AbsenceSteps = 64;

    /// <summary>The vector is the steps after the first of these, up to the second.</summary>
    public int Start;
    public int End;

    /// <summary>The slots of all the chosen sensors, and of this leader's, as masks.</summary>
    public int AllRows;
    public int OwnRows;

    /// <summary>Whether this leader is the vector's lead: the owner of the nearest sensor.</summary>
    public bool IsLead;

    /// <summary>Whether this leader knows enough to follow the vector, and is near enough to need to.</summary>
    public bool TakesPart;

    private readonly ProtocolContext _context;
    private readonly SensorSelector _selector;
    private readonly ClusterGrades? _grades;

    // Whether the gateway decodes the vector for itself, so that no estimates need be sent to it.
    private bool _gatewayFollows;

    /// <summary>The selector holds the sensors. With <paramref name="isOneCluster"/> all are one leader's (Ing 4.10).</summary>
    public ActiveSet(ProtocolContext context, SensorSelector selector, bool isOneCluster)
    {
        _context = context;
        _selector = selector;
        _grades = isOneCluster ? new ClusterGrades(context.Known) : null;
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

        // A leader knows only the sensors around it. If those include all within this reach, it chooses as any other does.
        long reach = Fixed.Max(radius, _selector.Radius());
        long distance = Fixed.Sqrt(known.SquareDistance(known.Self, x, y));
        _gatewayFollows = Fixed.Hypot(x - config.GatewayX, y - config.GatewayY, 0) + reach <= config.GatewayReach;
        TakesPart = _selector.Count != 0 && ((_context.IsGateway && _gatewayFollows)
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

    /// <summary>Whether this leader publishes the estimates: the gateway if it follows, or else the first row's owner.</summary>
    public bool Publishes(int receivedRows)
    {
        int first = 0;
        while (first < _selector.Count - 1 && ((receivedRows >> first) & 1) == 0)
        {
            first++;
        }

        return _gatewayFollows ? _context.IsGateway : LeaderOf(first) == _context.Known.Self;
    }

    /// <summary>Notes the owners of the rows that did not come as absent, and gives the number of those rows.</summary>
    public int MarkAbsent(int receivedRows, LeaderSet absent)
    {
        int missing = 0;
        for (int slot = 0; slot < _selector.Count; slot++)
        {
            if (((receivedRows >> slot) & 1) == 0)
            {
                missing++;
                absent.Add(_context.Known.LeaderAddress[LeaderOf(slot)], End + AbsenceSteps);
            }
        }

        return missing;
    }

    /// <summary>The 24-bit state hash: of a checkpoint, the sensors chosen from it, and the coding's revision.</summary>
    public int HashOf(Checkpoint checkpoint)
    {
        int digest = checkpoint.Digest();
        for (int slot = 0; slot < _selector.Count; slot++)
        {
            digest = Hash.Mix(digest, _context.Known.SensorAddress[_selector.Chosen[slot]]);
        }

        return Hash.Mix(digest, Revision) & 0xFFFFFF;
    }

    private int LeaderOf(int slot) => _context.Known.SensorLeader[_selector.Chosen[slot]];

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

    /// <summary>Of the best graded clusters, the one with the most chosen sensors. The nearest sensor breaks a tie.</summary>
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
