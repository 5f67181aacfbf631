namespace NanoMote.Coding;

/// <summary>What a record of the gateway's stream holds. The numbers are in users' logs: never reuse one.</summary>
internal enum RecordKind
{
    /// <summary>Names the network and its field, and shows that the gateway is alive.</summary>
    Hello = 1,

    Estimate = 2,

    /// <summary>An estimate between two exchanges, from the gateway's own readings.</summary>
    LocalEstimate = 3,

    /// <summary>A schedule that the gateway gave or heard.</summary>
    Schedule = 4,

    /// <summary>One mote's health. This kind and the next two come from any leader.</summary>
    Health = 5,

    /// <summary>How many of one sensor's readings a filter has gated, and rejected, since the last such record.</summary>
    GateResults = 6,

    /// <summary>One sensor's sample, as its leader got it.</summary>
    Sample = 7,

    /// <summary>The readings with which the gateway's filter is about to take a step.</summary>
    FilterStep = 8,

    /// <summary>The gateway's filter has resumed from a checkpoint.</summary>
    Checkpoint = 9,

    /// <summary>The gateway's filter has no track, and starts afresh from a seed.</summary>
    Reseed = 10,
}
