using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Numerics;
using NanoMote.Swarm;

namespace NanoMote.Conformance;

/// <summary>
/// A swarm on a grid of 10 by 5, with a lossy radio. The gateway searches from a corner, follows the target along the middle
/// row, and loses it when it vanishes.
/// </summary>
internal sealed class SwarmCase : Case, IUplink
{
    /// <summary>The time on every board.</summary>
    public long NowMs;

    private const int Rows = 5;
    private const int Gateway = 10 * Rows;
    private const int Spacing = 7000;
    private const int Radius = 2 * Spacing;
    private const int Stride = Spacing / 3;
    private const int StepMs = 1000;
    private const int SeenSteps = 11;
    private const int Steps = 17;

    private readonly SwarmBoard[] _boards = new SwarmBoard[Gateway + 1];
    private readonly SeededRandom _random = new(9);
    private int _near;
    private int _lostStep;

    public SwarmCase()
        : base("swarm/grid")
    {
        for (int address = 0; address <= Gateway; address++)
        {
            SwarmBoard board = _boards[address] = new SwarmBoard(this, address);
            MotePorts ports = new(board, board, board, board, board);
            MoteConfig config = ConfigOf(address);
            ConfigReader reader = new(SectionWriter.Of(ConfigSection.Swarm, Section(address)));
            board.Mote = address == Gateway
                ? new LeaderMote(config, LeaderConfigOf(reader, config), ports, this)
                : new ParticleMote(config, new SwarmConfig(reader, config.Timetable), ports);
            Expect(reader.Fault == ConfigFault.None, "the configuration to be read");
        }
    }

    public override void Run()
    {
        for (int i = 0; i <= Gateway; i++)
        {
            _boards[i].Mote!.Start(0);
        }

        // The gateway's own sensor, which is to change nothing.
        ((LeaderMote)_boards[Gateway].Mote!).Protocol.TakeSample(Gateway, 0, 0, 0);
        while (NowMs < Steps * StepMs)
        {
            SwarmBoard next = _boards[0];
            for (int i = 1; i <= Gateway; i++)
            {
                next = _boards[i].AlarmMs < next.AlarmMs ? _boards[i] : next;
            }

            NowMs = Fixed.Max(NowMs, next.AlarmMs);
            next.Ring();
        }

        Add(((LeaderMote)_boards[Gateway].Mote!).IsEngaged ? 1 : 0);
    }

    /// <summary>One frame in 16 is lost, and another in 16 comes twice.</summary>
    public void Broadcast(int sender, byte[] frame, int length)
    {
        Add(NowMs);
        Add(frame, length);
        for (int i = 0; i <= Gateway; i++)
        {
            int luck = i != sender && _boards[i].IsListening ? _random.Next() & 15 : 0;
            for (int copies = luck == 0 ? 0 : luck == 1 ? 2 : 1; copies > 0; copies--)
            {
                _boards[i].Mote!.OnFrame(frame, length);
            }
        }
    }

    /// <summary>One reading in 16 is wrong.</summary>
    public int Read(int address)
    {
        int step = (int)(NowMs / StepMs);
        bool sees = step <= SeenSteps && DistanceFromTarget(address / Rows * Spacing, address % Rows * Spacing, step) < Radius;
        return sees == ((_random.Next() & 15) != 0) ? 1 : 0;
    }

    public void Publish(int step, TrackState state, Estimate estimate)
    {
        const int Shift = SwarmConfig.CellShift;
        Add(estimate);
        _near += state == TrackState.Tracking && DistanceFromTarget(estimate.X >> Shift, estimate.Y >> Shift, step) < Spacing
            ? 1
            : 0;
        _lostStep = state == TrackState.Lost ? step : _lostStep;
    }

    public void PublishLocal(int step, Estimate estimate) => Add(estimate);

    protected override void Check()
    {
        Expect(_near >= SeenSteps / 2, "to find the target and follow it within a spacing");
        Expect(_lostStep > SeenSteps, "to lose it when it has gone");
    }

    private static long DistanceFromTarget(int x, int y, int step) =>
        Fixed.Hypot(x - (5 * Spacing) - (step * Stride), y - (2 * Spacing), 0);

    private static MoteConfig ConfigOf(int address)
    {
        Timetable time = new()
        {
            StepMs = StepMs,
            Slots = 1,
            GatherMs = 40,
            FilterMs = 900,
            ScheduleMs = 975,
            ListenMs = 24,
            FreshSteps = 2,
        };
        TimeConfig place = new() { Depth = address == Gateway ? 0 : 1, Source = Gateway, SyncSteps = 100 };
        return new MoteConfig(time, place) { Address = address, Peers = 1 };
    }

    private static LeaderConfig LeaderConfigOf(ConfigReader reader, MoteConfig mote)
    {
        LeaderConfig config = new(new Neighbourhood(new SensorTable(new SensorModel[0], 0), 1), new RandomWalkMotion(Stride));
        config.Area.MaxX = (9 * Spacing) << SwarmConfig.CellShift;
        config.Area.MaxY = (4 * Spacing) << SwarmConfig.CellShift;
        Extension extension = new SwarmExtension();
        if (extension is IProtocolExtension swarm && swarm.Runs(ProtocolKind.Swarm)
            && !extension.TryVisitFilter(reader, config))
        {
            swarm.VisitProtocol(reader, config, mote);
            config.ProtocolExtension = swarm;
        }

        return config;
    }

    /// <summary>The values that <see cref="SwarmConfig"/> reads.</summary>
    private static int[] Section(int address) => new[]
    {
        address % Gateway / Rows * Spacing, address % Rows * Spacing, 450, Radius - (Spacing / 2), Radius + (Spacing / 2),
        700, -700, Stride, 2 * Spacing, 13, Spacing / 2, 2 * Spacing, 3 * Spacing, 600, 150, Gateway, Gateway,
    };
}
