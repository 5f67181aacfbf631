namespace NanoMote.Deployments;

/// <summary>How one board spent the time for which it had power.</summary>
/// <param name="PoweredS">All of that time.</param>
/// <param name="ListeningS">The time for which its mote wanted frames. The receiver is on whenever it is awake.</param>
/// <param name="SendingS">The airtime of its frames.</param>
/// <param name="Wakes">The light sleeps that it took.</param>
internal sealed record MoteDuty(double PoweredS, double ListeningS, double SendingS, long Wakes)
{
    public double LightSleepS { get; init; }

    public double DeepSleepS { get; init; }

    /// <summary>The share of its life for which heartbeats keep it awake. A short run may hold none of them.</summary>
    public double HeartbeatShare { get; init; }
}

/// <summary>One board's shares of time in each state, and what they would draw from its battery.</summary>
internal sealed record MoteEnergy(
    string Id, bool IsLeader, double Listening, double Sending, double Computing, double Asleep, double IlPerStep,
    double MeanMa, double BatteryDays);
