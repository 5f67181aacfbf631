namespace NanoMote.Motes;

/// <summary>A mote's role in the tree along which the gateway's time spreads, one hop a step.</summary>
internal sealed class TimeConfig
{
    /// <summary>The depth that stands for "deeper than any" in a request.</summary>
    public const int Deepest = 255;

    /// <summary>The hops that the time takes to get here; 0 on the gateway.</summary>
    public int Depth;

    /// <summary>The address of the leader whose sync frames this mote follows.</summary>
    public int Source;

    /// <summary>Whether the mote answers requests for the time, as every leader does.</summary>
    public bool Answers;

    /// <summary>The steps from one sync frame to the next. A leader sends when the step modulo this is its depth.</summary>
    public int SyncSteps;

    /// <summary>When the source's sync frame is sent, from the end of a step.</summary>
    public int HearMs;

    /// <summary>When this mote sends its own sync frame, or -1 if no one needs it to send any.</summary>
    public int SendMs = -1;

    /// <summary>The time from sending a sync frame into free air to its arrival in a mote's code.</summary>
    public long LatencyUs;

    /// <summary>These lie in the middle of their section, so a new setting goes in <see cref="MoteConfig"/>.</summary>
    public void Visit(ConfigVisitor io, int stepMs, bool isGateway)
    {
        Depth = isGateway ? io.Int(Depth, 0, 0) : io.Int(Depth, 1, MoteFile.MaxAddress);
        Source = io.Int(Source, 0, MoteFile.MaxAddress);
        Answers = io.Flag(Answers);
        SyncSteps = io.Int(SyncSteps, 1, 1 << 16);
        HearMs = io.Int(HearMs, 0, stepMs);
        SendMs = io.Int(SendMs, -1, stepMs);
        LatencyUs = io.Long(LatencyUs, 0, stepMs * 1000L);
    }
}
