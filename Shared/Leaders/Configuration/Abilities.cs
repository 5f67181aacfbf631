namespace NanoMote.Leaders;

/// <summary>The tracking protocols. Configurations store these numbers, so a new one goes last.</summary>
internal enum ProtocolKind
{
    Central,
    Parallel,
    Leader,
    Mixture,
    Closest,
    Swarm,
    Binary,
    Fusion,
    Tiers,
    Counts,
}

/// <summary>What a protocol does or allows. Motes and the planner both ask for these, and not for the protocol's name.</summary>
[System.Flags]
internal enum Ability
{
    None = 0,

    /// <summary>Every leader's image has it, so it needs no <see cref="IProtocolExtension"/>.</summary>
    BuiltIn = 1 << 0,

    /// <summary>Each step's data must travel all the way to the gateway, and not just to a neighbour.</summary>
    Gathers = 1 << 1,

    /// <summary>The gateway makes the sensor schedules, and sends them to the leaders along source routes.</summary>
    RoutesSchedules = 1 << 2,

    /// <summary>One filter on the gateway runs the whole track, so it can also estimate a sensor gain.</summary>
    GatewayAloneFilters = 1 << 3,

    /// <summary>The gateway's filter sees the readings, so its log can be rerun.</summary>
    GatewaySeesReadings = 1 << 4,

    /// <summary>Leaders exchange the readings of several steps at once.</summary>
    SendsVectors = 1 << 5,

    /// <summary>A sensor on a leader's board measures in every step, since a belief may be handed to it at any time.</summary>
    LeadersAlwaysMeasure = 1 << 6,

    /// <summary>The sensors are binary detectors, and silence counts as a 0.</summary>
    Detects = 1 << 7,

    /// <summary>Every leader filters its own cluster's readings, and the gateway fuses their summaries.</summary>
    Fuses = 1 << 8,

    /// <summary>It takes sensors whose reading depends on more than the distance, such as bearings.</summary>
    TakesStateSensors = 1 << 9,

    /// <summary>It runs the alternative filters whose whole state fits in a checkpoint.</summary>
    AlternativeFilters = 1 << 10,

    /// <summary>It runs cost-reference filters. A checkpoint loses their costs, so two leaders cannot run one in step.</summary>
    CostReferenceFilters = 1 << 11,

    /// <summary>It runs the filters that need every reading on one mote: those for clock offsets or several targets.</summary>
    CentralFilters = 1 << 12,
}

/// <summary>The one table of each protocol's abilities.</summary>
internal static class Abilities
{
    private const Ability LocalFilters = Ability.AlternativeFilters | Ability.CostReferenceFilters;

    public static bool Has(this ProtocolKind protocol, Ability wanted) => (Of(protocol) & wanted) == wanted;

    private static Ability Of(ProtocolKind protocol) => protocol switch
    {
        ProtocolKind.Central => Ability.BuiltIn | Ability.Gathers | Ability.RoutesSchedules | Ability.GatewayAloneFilters
            | Ability.GatewaySeesReadings | Ability.TakesStateSensors | LocalFilters | Ability.CentralFilters,
        ProtocolKind.Parallel or ProtocolKind.Leader =>
            Ability.BuiltIn | Ability.SendsVectors | Ability.GatewaySeesReadings | Ability.AlternativeFilters,
        ProtocolKind.Mixture => Ability.BuiltIn | Ability.LeadersAlwaysMeasure,
        ProtocolKind.Closest => Ability.BuiltIn | Ability.TakesStateSensors | LocalFilters,
        ProtocolKind.Binary =>
            Ability.Gathers | Ability.Detects | Ability.GatewayAloneFilters | Ability.GatewaySeesReadings | LocalFilters,
        ProtocolKind.Fusion => Ability.Gathers | Ability.Fuses | Ability.TakesStateSensors | LocalFilters,
        ProtocolKind.Tiers => Ability.Gathers | Ability.Detects | Ability.Fuses | LocalFilters,
        ProtocolKind.Counts => Ability.Gathers | Ability.Detects | Ability.GatewayAloneFilters,
        _ => Ability.None,
    };
}
