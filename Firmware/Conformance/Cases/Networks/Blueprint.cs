using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>
/// Makes the motes of a recipe. Each sensor of the terrain is a board, with its index as its address. Five are leaders: the
/// gateway at one end, two that hear it, and two beyond those. Motes share no object.
/// </summary>
internal sealed class Blueprint
{
    public const int Network = 0xC0DE;
    public const int Gateway = 1;
    public const int RadioRange = 55 * Terrain.Metre;
    public const int DelayMs = 2;

    private static readonly int[] _leaders = { Gateway, 9, 10, 17, 22 };
    private static readonly int[] _hops = { 0, 1, 1, 2, 2 };

    private readonly Recipe _recipe;
    private readonly Terrain _terrain;

    // For each board, the index of the nearest leader.
    private readonly int[] _leaderOf = new int[Terrain.Count];

    public Blueprint(Recipe recipe, Terrain terrain)
    {
        _recipe = recipe;
        _terrain = terrain;
        for (int address = 0; address < Terrain.Count; address++)
        {
            for (int leader = 1; leader < _leaders.Length; leader++)
            {
                if (SquareDistance(address, _leaders[leader]) < SquareDistance(address, _leaders[_leaderOf[address]]))
                {
                    _leaderOf[address] = leader;
                }
            }
        }
    }

    public bool InRange(int from, int to) => SquareDistance(from, to) <= (long)RadioRange * RadioRange;

    public Mote CreateMote(int address, Board board)
    {
        MotePorts ports = new(board, board, board, board, board);
        bool isLeader = _leaders[_leaderOf[address]] == address;
        Timetable timetable = CreateTimetable();
        SensorConfig sensor = SensorConfigOf(address, isLeader);
        MoteConfig config = new(timetable, TimeConfigOf(_leaderOf[address], isLeader, timetable))
        {
            Network = Network,
            Address = address,
            Peers = isLeader ? 12 : 3,
            HealthSteps = _recipe.IsMonitored ? 16 : 0,
            Sensor = sensor,
        };
        IUplink uplink = _recipe.IsMonitored && address == Gateway ? new GatewayStream(board.Computer) : board;
        return isLeader ? new LeaderMote(config, LeaderConfigOf(address), ports, uplink) : new SensorMote(config, sensor, ports);
    }

    /// <summary>A sensor follows its leader's sync frames, and a leader those of one that is a hop nearer the gateway.</summary>
    private static TimeConfig TimeConfigOf(int leader, bool isLeader, Timetable timetable)
    {
        int source = !isLeader ? leader : _hops[leader] == 2 ? 1 : 0;
        return new TimeConfig
        {
            Depth = _hops[leader] + (isLeader ? 0 : 1),
            Source = _leaders[source],
            Answers = isLeader,
            SyncSteps = 10,
            HearMs = timetable.ScheduleMs - (2 * (source + 1)),
            SendMs = isLeader ? timetable.ScheduleMs - (2 * (leader + 1)) : -1,
            LatencyUs = 1000 * DelayMs,
        };
    }

    private Timetable CreateTimetable() => new()
    {
        StepMs = Terrain.StepMs,
        SlotMs = 3,
        Slots = _recipe.TracksSeveral ? 10 : 6,
        GatherMs = _recipe.TracksSeveral ? 55 : 43,
        FilterMs = 232,
        ScheduleMs = 975,
        ListenMs = 24,
        RetryMs = 14,
        RepairMs = 25,
        VectorSteps = _recipe.VectorSteps,
        MaxHops = 2,
        WatchSteps = 2,
        FreshSteps = 2,
    };

    private SensorConfig SensorConfigOf(int address, bool isLeader)
    {
        var kind = (Sensing)_terrain.Sensors.Model[address];
        int atEarshot = kind == Sensing.Binary ? 1 : _terrain.Expected(address, Terrain.Earshot);
        int heartbeatSteps = ClusterKit.HeartbeatStepsOf(_recipe);
        return new SensorConfig
        {
            Leader = _leaders[_leaderOf[address]],
            Quantum = Models.Quantum(kind),
            OutlierLimit = kind == Sensing.Binary ? 0 : 80 * Models.Quantum(kind),
            NearMin = kind == Sensing.Range ? int.MinValue : atEarshot,
            NearMax = kind == Sensing.Range ? atEarshot : int.MaxValue,
            BatchSteps = _recipe.Batches && !isLeader ? _recipe.VectorSteps : 1,
            IsAlwaysOn = (isLeader && _recipe.Protocol.Has(Ability.LeadersAlwaysMeasure)) || heartbeatSteps != 0,
            HeartbeatSteps = heartbeatSteps,
            LeadMs = _recipe.IsFreeRunning ? Terrain.StepMs : 0,
        };
    }

    private LeaderConfig LeaderConfigOf(int address)
    {
        LeaderConfig config = new(ClusterKit.Narrow(_recipe, NeighbourhoodOf(_leaderOf[address])), Models.Of(_recipe.Motion))
        {
            Protocol = _recipe.Protocol,
            Particles = 64,
            CoastLimitSteps = 3,
            Seed = -8,
            CheckpointSteps = 12,
            Start = _recipe.KnowsStart && address == Gateway ? Start() : null,
            GatewayX = _terrain.Sensors.X[Gateway],
            GatewayY = _terrain.Sensors.Y[Gateway],
            GatewayReach = 45 * Terrain.Metre,
        };
        Terrain.Enclose(config.Area);
        config.Extension = _recipe.TracksSeveral && address == Gateway ? TargetsCase.ExtensionFor(config, true, true) : null;
        config.Exchange.Bins = 8;
        config.Exchange.IsBatched = _recipe.Batches;
        config.Exchange.LloydMax = _recipe.LloydMax;
        config.Exchange.WidestBinQ8 = 2 << 8;
        config.Mixture.Components = 2;
        config.Mixture.Proposal = _recipe.Proposal;
        config.Mixture.Kernels = 32;
        config.Mixture.Proximity = Terrain.Earshot;
        config.Mixture.PassesParticles = _recipe.PassesParticles;
        ClusterKit.Install(_recipe, config);
        return config;
    }

    private Gaussian Start()
    {
        Gaussian belief = new();
        _terrain.MoveTo(0);
        belief.Mean[0] = _terrain.X;
        belief.Mean[1] = _terrain.Y;
        for (int row = 0; row < Gaussian.Size; row++)
        {
            belief.Factor[row * (Gaussian.Size + 1)] = 2 * Terrain.Metre;
        }

        return belief;
    }

    private Neighbourhood NeighbourhoodOf(int self)
    {
        SensorTable sensors = new Terrain(_recipe.Sensing).Sensors;
        Neighbourhood known = new(sensors, _leaders.Length)
        {
            Self = self,
            RadioRange = RadioRange,
            SensorReach = SensorModel.Far,
        };
        for (int kind = 0; kind < known.Quantum.Length; kind++)
        {
            known.Quantum[kind] = Models.Quantum((Sensing)kind);
        }

        for (int leader = 0; leader < _leaders.Length; leader++)
        {
            known.LeaderAddress[leader] = _leaders[leader];
            known.LeaderX[leader] = sensors.X[_leaders[leader]];
            known.LeaderY[leader] = sensors.Y[_leaders[leader]];
            known.LeaderHops[leader] = _hops[leader];
        }

        for (int address = 0; address < Terrain.Count; address++)
        {
            known.SensorAddress[address] = address;
            known.SensorLeader[address] = _leaderOf[address];
            int distance = Fixed.Sqrt(SquareDistance(address, _leaders[self]));
            known.ClusterRadius = _leaderOf[address] == self && distance > known.ClusterRadius ? distance : known.ClusterRadius;
        }

        return known;
    }

    private long SquareDistance(int from, int to)
    {
        long dx = _terrain.Sensors.X[from] - _terrain.Sensors.X[to];
        long dy = _terrain.Sensors.Y[from] - _terrain.Sensors.Y[to];
        return (dx * dx) + (dy * dy);
    }
}
