using NanoMote.Estimation;
using NanoMote.Fusion;
using NanoMote.Leaders;

namespace NanoMote.Conformance;

/// <summary>The cases, made one at a time so that the heap need hold only one.</summary>
internal static class Suite
{
    /// <summary>The last line. Without it the run died, which the nanoCLR does not otherwise show.</summary>
    public const string EndMarker = "end";

    private const int Parts = 13 + LocateCase.Count;
    private const int Tracks = Models.Motions * Models.Sensings;
    private const int Others = Parts + Tracks + FamilyCase.Count;
    private const int ClusterCases = 6;

    /// <summary>Sets up the case of a number from 0, or gives null after the last.</summary>
    public static Case? Create(int number) =>
        number < Parts ? Part(number)
        : number < Parts + Tracks ? Track(number - Parts)
        : number < Others ? new FamilyCase(number - Parts - Tracks)
        : number < Others + ClusterCases ? new NetworkCase(Clusters(number - Others))
        : Network(number - Others - ClusterCases) is { } recipe ? new NetworkCase(recipe) : null;

    private static Case Part(int number) => number switch
    {
        0 => new FixedCase(),
        1 => new TrigAndChanceCase(),
        2 => new MatrixCase(),
        3 => new BitStreamCase(),
        4 => new QuantizerCase("quantizer/uniform", false),
        5 => new QuantizerCase("quantizer/lloyd-max", true),
        6 => new MixtureCase(),
        7 => new TargetsCase("targets/known-power", false),
        8 => new TargetsCase("targets/unknown-power", true),
        9 => new StorageCase(),
        10 + LocateCase.Count => new LibraryCase(),
        11 + LocateCase.Count => new SwarmCase(),
        12 + LocateCase.Count => new SleepCase(),
        _ => new LocateCase(number - 10),
    };

    private static TrackCase Track(int number) => new((Motion)(number / Models.Sensings), (Sensing)(number % Models.Sensings));

    private static Recipe? Network(int number) => number switch
    {
        0 => new("central", ProtocolKind.Central) { KnowsStart = true, IsFreeRunning = true },
        1 => new("central-cold-start", ProtocolKind.Central) { StartsCold = true, Sensing = Sensing.Rss },
        2 => new("parallel", ProtocolKind.Parallel) { Motion = Motion.Turns, Sensing = Sensing.Mixed },
        3 => new("parallel-vectors", ProtocolKind.Parallel) { VectorSteps = 4, Batches = true, KnowsStart = true },
        4 => new("parallel-lloyd-max", ProtocolKind.Parallel) { VectorSteps = 3, LloydMax = true, IsFreeRunning = true },
        5 => new("leader", ProtocolKind.Leader) { VectorSteps = 2 },
        6 => new("mixture-prior", ProtocolKind.Mixture) { Proposal = Proposal.Prior },
        7 => new("mixture-local", ProtocolKind.Mixture) { Proposal = Proposal.Local, Sensing = Sensing.Amplitude },
        8 => new("mixture-look-ahead", ProtocolKind.Mixture) { Proposal = Proposal.LookAhead, Motion = Motion.Walk },
        9 => new("mixture-particles", ProtocolKind.Mixture) { PassesParticles = true },
        10 => new("closest", ProtocolKind.Closest),
        11 => new("closest-silence", ProtocolKind.Closest) { FallsSilent = true },
        12 => new("parallel-silence", ProtocolKind.Parallel) { FallsSilent = true, VectorSteps = 2 },
        13 => new("central-gateway-reboot", ProtocolKind.Central) { FailingLeader = Blueprint.Gateway },
        14 => new("central-silence", ProtocolKind.Central) { FallsSilent = true },
        15 => new("mixture-leap", ProtocolKind.Mixture) { Proposal = Proposal.Local, Leaps = true },
        16 => new("central-monitored", ProtocolKind.Central) { IsMonitored = true },
        17 => new("parallel-monitored", ProtocolKind.Parallel) { IsMonitored = true, VectorSteps = 4, KnowsStart = true },
        18 => new("central-several", ProtocolKind.Central) { TracksSeveral = true, Sensing = Sensing.Rss },
        _ => null,
    };

    private static Recipe Clusters(int number) => number switch
    {
        0 => new("binary", ProtocolKind.Binary) { Sensing = Sensing.Binary, KnowsStart = true },
        1 => new("counts", ProtocolKind.Counts) { Sensing = Sensing.Binary },
        2 => new("tiers", ProtocolKind.Tiers) { Sensing = Sensing.Binary },
        3 => new("fusion", ProtocolKind.Fusion) { KnowsStart = true, EverySteps = 2 },
        4 => new("fusion-mixture", ProtocolKind.Fusion) { Summary = SummaryKind.Mixture, Sensing = Sensing.Rss },
        _ => new("fusion-best", ProtocolKind.Fusion) { Summary = SummaryKind.Best, Sensing = Sensing.Amplitude },
    };
}
