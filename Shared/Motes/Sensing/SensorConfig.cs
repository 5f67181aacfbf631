using NanoMote.Coding;

namespace NanoMote.Motes;

/// <summary>
/// What a mote is told of its sensor. It needs no model: values are in the unit in which the sensor port gives them.
/// </summary>
internal sealed class SensorConfig
{
    public const int NoHeartbeat = -1;
    public const int MaxHeartbeatSteps = 1 << 20;

    /// <summary>The address of the leader to report to.</summary>
    public int Leader;

    /// <summary>Values go on the air as whole multiples of this.</summary>
    public int Quantum;

    /// <summary>Readings of one step that are within this of their median are averaged, and the rest dropped.</summary>
    public int OutlierLimit;

    /// <summary>A watching sensor reports only values from here to <see cref="NearMax"/>: those of a target nearby.</summary>
    public int NearMin;

    public int NearMax;

    /// <summary>How long before the end of a step to start measuring: the whole step for a sensor that runs by itself.</summary>
    public int LeadMs;

    /// <summary>
    /// A measurement that cannot start within this of its time is left out, as its slot has passed; 0 for no limit.
    /// </summary>
    public int LateMs;

    /// <summary>A sensor that is named in a schedule reports in one step of this many, with the samples of them all.</summary>
    public int BatchSteps = 1;

    /// <summary>Whether the sensor measures in every step, whatever is scheduled.</summary>
    public bool IsAlwaysOn;

    /// <summary>
    /// With 0, a sensor that is always on reports in every step. Otherwise it reports only a target nearby, and sends its
    /// reading as a heartbeat in one step of this many, or never if this is <see cref="NoHeartbeat"/>.
    /// </summary>
    public int HeartbeatSteps;

    public void Visit(ConfigVisitor io, Timetable time)
    {
        Leader = io.Int(Leader, 0, MoteFile.MaxAddress);
        Quantum = io.Int(Quantum, 1, Sample.MaxValue);
        OutlierLimit = io.Int(OutlierLimit, 0, int.MaxValue);
        NearMin = io.Int(NearMin, -Sample.MaxValue, Sample.MaxValue);
        NearMax = io.Int(NearMax, -Sample.MaxValue, Sample.MaxValue);
        LeadMs = io.Int(LeadMs, 0, time.StepMs);
        LateMs = io.Int(LateMs, 0, time.StepMs);
        BatchSteps = io.Int(BatchSteps, 1, time.VectorSteps);
        IsAlwaysOn = io.Flag(IsAlwaysOn);
        HeartbeatSteps = io.Optional(HeartbeatSteps, NoHeartbeat, MaxHeartbeatSteps);
    }

    public bool IsNear(long sample)
    {
        long value = (long)Sample.Value(sample) * Quantum;
        return value >= NearMin && value <= NearMax;
    }
}
