namespace NanoMote.Motes;

/// <summary>The fixed parts of a configuration file. docs/mote-configuration.md describes the whole.</summary>
internal static class ConfigFormat
{
    /// <summary>"nMot", the first four bytes.</summary>
    public const int Magic = 0x6E4D6F74;

    public const int Version = 1;

    /// <summary>The magic, the version and the file's length, as big-endian words.</summary>
    public const int HeaderBytes = 12;

    public const int ChecksumBytes = 4;
    public const int KeyBytes = 32;
}

/// <summary>The tags of a file's sections, which come in this order. A number is never reused.</summary>
internal enum ConfigSection
{
    Header,
    Identity,
    Hardware,
    Timetable,
    Network,
    Sensor,
    Leader,
    Motion,
    Models,
    Neighbourhood,
    Start,
    Exchange,
    Mixture,
    Filter,
    Localization,
    Swarm,
    Clusters,

    /// <summary>The first tag that this firmware does not know.</summary>
    Unknown,
}

internal enum MoteRole
{
    Sensor,
    Leader,

    /// <summary>The leader that keeps the time and is wired to the computer.</summary>
    Gateway,

    /// <summary>A board that the target carries. It advertises over BLE, is no part of the network and has no key.</summary>
    Tag,
}

/// <summary>The first value of the filter's section. The rest belongs to the extension that knows the kind.</summary>
internal enum FilterKind
{
    Standard,
    Auxiliary,
    Gaussian,
    CostReference,
    DensityAssisted,
    LiuWest,
    Several,
}
