namespace NanoMote.Deployments;

/// <summary>How one board spent the time for which it had power.</summary>
internal sealed record MoteDuty(double PoweredS, double ListeningS, double SendingS, long Wakes);

/// <summary>One board's shares of time in each state, and what they would draw from its battery.</summary>
internal sealed record MoteEnergy(
    string Id, bool IsLeader, double Listening, double Sending, double Computing, double Asleep, double IlPerStep,
    double MeanMa, double BatteryDays);
