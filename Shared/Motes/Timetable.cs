using NanoMote.Coding;

namespace NanoMote.Motes;

/// <summary>
/// When things happen, the same for every mote of a network. Step k ends at k times <see cref="StepMs"/>, and the other
/// times count from the end of a step.
/// </summary>
internal sealed class Timetable
{
    /// <summary>A time that never comes.</summary>
    public const long Never = long.MaxValue;

    /// <summary>A mote falls silent soon after this step, while there is still room to count ahead of it.</summary>
    public const int LastStep = int.MaxValue - (1 << 24);

    public const int MaxStepMs = 3_600_000;

    private const int MaxWaitMs = 1 << 26;

    public int StepMs;

    /// <summary>The sensors report one after another, this far apart.</summary>
    public int SlotMs;

    /// <summary>The number of slots, and the most sensors that a sensor schedule names.</summary>
    public int Slots;

    /// <summary>By now a leader has its own sensors' reports.</summary>
    public int GatherMs;

    /// <summary>By now the readings have come as far as they need to, and the filter runs.</summary>
    public int FilterMs;

    /// <summary>Sensor schedules go out now.</summary>
    public int ScheduleMs;

    /// <summary>Sensors listen from this long before <see cref="ScheduleMs"/> until this long after it.</summary>
    public int ListenMs;

    /// <summary>How long a leader first waits for an ACK.</summary>
    public int RetryMs;

    /// <summary>How long a leader may take to code a vector.</summary>
    public int CodingMs;

    /// <summary>How long after that the others ask for it, and how long between two requests.</summary>
    public int RepairMs;

    /// <summary>Estimates are made at the end of one step in this many, for them all.</summary>
    public int VectorSteps = 1;

    /// <summary>The most hops from any leader to the gateway.</summary>
    public int MaxHops;

    /// <summary>While no target is known, sensors measure in one step of this many.</summary>
    public int WatchSteps;

    /// <summary>A frame about a step further than this from the present one is stale.</summary>
    public int FreshSteps;

    public void Visit(ConfigVisitor io)
    {
        io.Open(ConfigSection.Timetable);
        StepMs = io.Int(StepMs, 20, MaxStepMs);
        SlotMs = io.Int(SlotMs, 1, StepMs);
        Slots = io.Int(Slots, 1, ScheduleMessage.MaxSensors);
        GatherMs = io.Int(GatherMs, 1, StepMs);
        FilterMs = io.Int(FilterMs, GatherMs, StepMs);
        ScheduleMs = io.Int(ScheduleMs, FilterMs, StepMs);
        ListenMs = io.Int(ListenMs, 1, StepMs);
        RetryMs = io.Int(RetryMs, 1, MaxWaitMs);
        CodingMs = io.Int(CodingMs, 0, MaxWaitMs);
        RepairMs = io.Int(RepairMs, 1, MaxWaitMs);
        VectorSteps = io.Int(VectorSteps, 1, ReportMessage.MaxSteps);
        MaxHops = io.Int(MaxHops, 0, MoteFile.MaxAddress);
        WatchSteps = io.Int(WatchSteps, 1, 1 << 16);
        FreshSteps = io.Int(FreshSteps, 1, 1 << 8);
    }

    /// <summary>The last step that has ended by a time that is not negative.</summary>
    public int StepEndedBy(long timeMs) => (int)(timeMs / StepMs);

    public long EndOf(int step) => (long)step * StepMs;
}
