namespace NanoMote.HostTests.Campaign;

/// <summary>The two ways in which a seed draws its field.</summary>
public enum Family
{
    /// <summary>The five protocols of a plain leader, with the standard filter.</summary>
    Plain,

    /// <summary>Every other protocol and filter.</summary>
    Extension,
}
