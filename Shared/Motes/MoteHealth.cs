namespace NanoMote.Motes;

/// <summary>Counts of whatever a mote has dropped since it started.</summary>
internal sealed class MoteHealth
{
    /// <summary>Frames of an impossible length, or whose body made no sense under a valid authentication tag.</summary>
    public int Malformed;

    /// <summary>Frames of another network or version.</summary>
    public int Foreign;

    /// <summary>Frames with a wrong authentication tag: corrupted or forged.</summary>
    public int Unauthenticated;

    /// <summary>Frames seen before, or too old to tell.</summary>
    public int Replayed;

    /// <summary>Readings that reached a leader after their step was done with.</summary>
    public int Late;

    /// <summary>Frames of its own that did not fit, or for which no ACK came.</summary>
    public int Undelivered;

    /// <summary>Steps skipped because the mote was still busy.</summary>
    public int Overruns;
}
