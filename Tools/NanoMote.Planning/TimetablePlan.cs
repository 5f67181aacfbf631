using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>Shares out a step between reporting, relaying, filtering and scheduling, at the board's speed.</summary>
internal static class TimetablePlan
{
    // Left for clocks to disagree, where the step is long enough.
    private const int GuardMs = 20;

    // A frame's airtime.
    private const int AirMs = 2;

    // Roughly the instructions that a mote and its firmware take to authenticate and parse, or to make, a short frame.
    private const int FrameIl = 3000;

    // How often a leader may ask for coded readings that it has missed.
    private const int Repairs = 7;

    // Roughly the instructions that it takes to make a sensor's codebook, and to code one reading.
    private const int CodebookIl = 6000;
    private const int ReadingIl = 900;

    /// <summary>The time that the board takes over one frame.</summary>
    public static int HandlingMs(Deployment deployment) =>
        (int)Math.Ceiling(1000 * BoardProfile.Of(deployment).SecondsFor(FrameIl));

    /// <summary>
    /// A step that is too short for the board gets the longest handling time that it has room for, so that it can still be
    /// simulated and its logs read. <c>cost</c> warns of it.
    /// </summary>
    public static Timetable For(Field field, ProtocolPlan protocol, double stepS)
    {
        Deployment deployment = field.Deployment;
        int hops = field.Leaders.Max(leader => leader.Hops);
        if (protocol.Has(Ability.RoutesSchedules) && hops > RouteMessage.MaxHops)
        {
            throw InputException.AtKey(deployment.Source, "radio.range_m", $"a leader is {hops} hops from the gateway, and the "
                + $"limit is {RouteMessage.MaxHops}. Raise the range, or put the gateway nearer the middle.");
        }

        int stepMs = (int)Math.Round(stepS * 1000);
        int slots = Math.Min(deployment.Filter.ActiveSensors, field.Sensors.Count);
        int hopMs = (int)Math.Ceiling(deployment.Radio.DelayS * 1000) + AirMs;
        int guardMs = Math.Clamp(stepMs / 25, 1, GuardMs);

        // Readings go up to a central gateway and schedules come down; otherwise frames go to a neighbour and back. Every leader
        // takes in each report, if only to drop it, and a schedule is made and read.
        int travelHops = protocol.Has(Ability.Gathers) ? hops : Math.Min(hops, 1);
        int fixedMs = 2 + slots + (2 * (guardMs + hopMs)) + (2 * travelHops * hopMs);
        int frames = slots + (2 * travelHops) + 2;
        if (fixedMs > stepMs)
        {
            throw InputException.AtKey(deployment.Source, "step_s", $"{stepS} s is too short for {slots} reports and "
                + $"{travelHops} hops each way. Raise it to "
                + $"{(fixedMs + (2 * GuardMs) + (frames * HandlingMs(deployment))) / 1000.0:0.###}, or wake fewer sensors.");
        }

        int handlingMs = Math.Min(HandlingMs(deployment), (stepMs - fixedMs) / frames);
        int slotMs = Math.Max(handlingMs, 1);
        int retryMs = 2 * (hopMs + handlingMs);
        int gatherMs = 1 + (slots * slotMs) + handlingMs + hopMs + guardMs;
        int listenMs = guardMs + hopMs + handlingMs;
        int scheduleMs = stepMs - listenMs - 1;

        // Some of the time that is left over is for retries.
        int travelMs = travelHops * (hopMs + handlingMs);
        int repairMs = Math.Clamp(stepMs / 40, retryMs, 8 * retryMs);
        int spareMs = scheduleMs - gatherMs - (2 * travelMs);

        // A vector must be coded and decoded, and then there should still be time to ask for what was lost.
        int vectorSteps = protocol.Has(Ability.SendsVectors) ? deployment.Exchange.VectorSteps : 1;
        int repairsMs = Math.Min(spareMs * 2 / 3, Repairs * repairMs);
        double msEach = BoardProfile.Of(deployment).MicrosecondsPerInstruction / 1000;
        int codingMs = (int)Math.Min(slots * (CodebookIl + (vectorSteps * ReadingIl)) * msEach, (spareMs - repairsMs) / 2);

        // Filtering waits for the leaders' summaries, or for retries on the way up, or for the exchange.
        int waitMs = protocol.Has(Ability.Fuses) ? spareMs * 3 / 4
            : protocol.Has(Ability.Gathers) ? Math.Min(spareMs / 4, (6 + hops) * retryMs)
            : (codingMs * 3 / 2) + repairsMs;
        return new Timetable
        {
            StepMs = stepMs,
            SlotMs = slotMs,
            Slots = slots,
            GatherMs = gatherMs,
            FilterMs = gatherMs + travelMs + (hops == 0 ? 0 : waitMs),
            CodingMs = codingMs,
            RepairMs = repairMs,
            VectorSteps = vectorSteps,
            ScheduleMs = scheduleMs,
            ListenMs = listenMs,
            RetryMs = retryMs,
            MaxHops = hops,
            WatchSteps = (int)Math.Clamp(Math.Round(deployment.Filter.WatchEveryS / stepS), 1, 1 << 16),
            FreshSteps = 2,
        };
    }
}
