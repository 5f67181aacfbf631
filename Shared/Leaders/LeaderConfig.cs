using NanoMote.Estimation;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>What a leader is told, beyond what every mote is.</summary>
internal sealed class LeaderConfig(Neighbourhood neighbourhood, MotionModel motion)
{
    public const int MinParticles = 8;
    public const int MaxParticles = 4096;

    public readonly Neighbourhood Neighbourhood = neighbourhood;
    public readonly MotionModel Motion = motion;
    public readonly Box Area = new();
    public readonly ExchangeConfig Exchange = new();
    public readonly MixtureConfig Mixture = new();

    public ProtocolKind Protocol;
    public FilterKind Filter;
    public int Particles;

    /// <summary>How many steps a track coasts without evidence.</summary>
    public int CoastLimitSteps;

    public int Seed;

    /// <summary>The target's state at time zero, for the one leader that is to start from it.</summary>
    public Gaussian? Start;

    public int GatewayX;
    public int GatewayY;

    /// <summary>The gateway knows every sensor within this distance of it, and hears its leader.</summary>
    public int GatewayReach;

    /// <summary>Whether every sample is also sent to the gateway, for the log.</summary>
    public bool ForwardsReadings;

    /// <summary>The steps between the checkpoints of a <see cref="FilterJournal"/>; 0 for only one, at the boot.</summary>
    public int CheckpointSteps;

    /// <summary>On the gateway: lets a computer tell whether it has the field that the motes were given.</summary>
    public int FieldDigest;

    /// <summary>What supplies the filter, unless it is the standard one.</summary>
    public Extension? Extension;

    /// <summary>What supplies the protocol, unless it is one of this assembly's.</summary>
    public IProtocolExtension? ProtocolExtension;

    public void Visit(ConfigVisitor io, Extension[] extensions)
    {
        io.Open(ConfigSection.Leader);
        Protocol = (ProtocolKind)io.Choice((int)Protocol);
        for (int i = 0; ProtocolExtension == null && i < extensions.Length; i++)
        {
            ProtocolExtension = extensions[i] is IProtocolExtension extension && extension.Runs(Protocol) ? extension : null;
        }

        io.Support(ProtocolExtension != null || Protocol.Has(Ability.BuiltIn));
        Particles = io.Int(Particles, MinParticles, MaxParticles);
        CoastLimitSteps = io.Int(CoastLimitSteps, 1, 1 << 20);
        Seed = io.Int(Seed, int.MinValue, int.MaxValue);
        GatewayX = io.Int(GatewayX, 0, Units.Span);
        GatewayY = io.Int(GatewayY, 0, Units.Span);
        GatewayReach = io.Int(GatewayReach, 0, SensorModel.Far);
        Area.MinX = io.Int(Area.MinX, 0, Units.Span);
        Area.MinY = io.Int(Area.MinY, 0, Units.Span);
        Area.MaxX = io.Int(Area.MaxX, Area.MinX, Units.Span);
        Area.MaxY = io.Int(Area.MaxY, Area.MinY, Units.Span);
        ForwardsReadings = io.Flag(ForwardsReadings);
        CheckpointSteps = io.Int(CheckpointSteps, 0, 1 << 23);
        FieldDigest = io.Int(FieldDigest, int.MinValue, int.MaxValue);
    }

    /// <summary>A tracker with the configured filter. Only start-up code may call this.</summary>
    public Tracker CreateTracker(int maxReadings) => new(
        Extension?.CreateFilter(this, maxReadings) ?? new ParticleFilter(Particles, maxReadings, Motion, Seed)
        {
            // These protocols draw a fresh cloud for each vector. A few Gaussian kernels keep its spread, unlike a few points.
            Thins = Motion.HasOneSpeed && Protocol.Has(Ability.SendsVectors),
        },
        Neighbourhood.Sensors, Area, CoastLimitSteps);
}

/// <summary>How <c>parallel</c> and <c>leader</c> code their readings.</summary>
internal sealed class ExchangeConfig
{
    public int Bins;
    public bool LloydMax;

    /// <summary>Whether sensors report only at the end of a vector, which leaves nothing for local estimates.</summary>
    public bool IsBatched;

    /// <summary>A bin that is wider than this many standard deviations of the noise is divided.</summary>
    public int WidestBinQ8;

    public void Visit(ConfigVisitor io)
    {
        io.Open(ConfigSection.Exchange);
        Bins = io.Int(Bins, 2, 32);
        LloydMax = io.Flag(LloydMax);
        WidestBinQ8 = io.Int(WidestBinQ8, 16, 1000 << 8);
        IsBatched = io.Flag(IsBatched);
    }
}

/// <summary>How <c>mixture</c> and <c>closest</c> pass a belief on.</summary>
internal sealed class MixtureConfig
{
    public int Components;
    public Proposal Proposal;

    /// <summary>The number of Gaussian components in the Gaussian-sum filter that steers the proposal.</summary>
    public int Kernels;

    /// <summary>A leader joins a chain only if a reading of its own puts the target this near; 0 for any reading.</summary>
    public int Proximity;

    /// <summary>Whether the whole cloud goes with the mixture.</summary>
    public bool PassesParticles;

    public void Visit(ConfigVisitor io)
    {
        io.Open(ConfigSection.Mixture);
        Components = io.Int(Components, 1, 4);
        Proposal = (Proposal)io.Choice((int)Proposal, (int)Proposal.LookAhead);
        Kernels = io.Int(Kernels, LeaderConfig.MinParticles, LeaderConfig.MaxParticles);
        Proximity = io.Int(Proximity, 0, SensorModel.Far);
        PassesParticles = io.Flag(PassesParticles);
    }
}
