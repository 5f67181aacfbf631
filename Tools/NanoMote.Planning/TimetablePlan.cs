using NanoMote.Deployments;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>Shares out a step between reporting, relaying, filtering and ordering.</summary>
internal static class TimetablePlan
{
    // Left for clocks to disagree, where the step is long enough.
    private const int GuardMs = 20;

    // A frame's airtime, and the time that a mote takes to open or make one.
    private const int AirMs = 2;
    private const int HandlingMs = 7;

    // How often a leader may ask for coded readings that it has missed.
    private const int Repairs = 7;

    // Roughly the instructions that it takes to make a sensor's codebook, and to code one reading.
    private const int CodebookIl = 6000;
    private const int ReadingIl = 900;

    public static Timetable For(Field field, ProtocolPlan protocol)
    {
        Deployment deployment = field.Deployment;
        int stepMs = (int)Math.Round(deployment.StepS * 1000);
        int slots = Math.Min(deployment.Filter.ActiveSensors, field.Sensors.Count);
        int hops = field.Leaders.Max(leader => leader.Hops);
        if (hops > protocol.MostHops)
        {
            throw InputException.AtKey(deployment.Source, "radio.range_m", $"a leader is {hops} hops from the gateway, and the "
                + $"limit is {protocol.MostHops}. Raise the range, or put the gateway nearer the middle.");
        }

        int hopMs = (int)Math.Ceiling(deployment.Radio.DelayS * 1000) + AirMs;
        int handlingMs = Math.Clamp(stepMs / 32, 3, HandlingMs);
        int guardMs = Math.Clamp(stepMs / 25, 1, GuardMs);
        int slotMs = Math.Clamp(stepMs / (8 * slots), 1, handlingMs);
        int retryMs = 2 * (hopMs + handlingMs);
        int gatherMs = 1 + (slots * slotMs) + hopMs + guardMs;
        int listenMs = guardMs + hopMs;
        int orderMs = stepMs - listenMs - 1;

        // Readings go up to a central gateway and orders come down; otherwise frames go to a neighbour and back. Some of the
        // time that is left over is for retries.
        int travelHops = protocol.IsGathered ? hops : Math.Min(hops, 1);
        int travelMs = travelHops * (hopMs + handlingMs);
        int repairMs = Math.Clamp(stepMs / 40, retryMs, 8 * retryMs);
        int spareMs = orderMs - gatherMs - (2 * travelMs);
        if (spareMs < 0)
        {
            throw InputException.AtKey(deployment.Source, "step_s", $"{deployment.StepS} s is too short for {slots} reports and "
                + $"{travelHops} hops each way. "
                + $"Raise it to {(stepMs - spareMs + (2 * GuardMs)) / 1000.0:0.###}, or wake fewer sensors.");
        }

        // A vector must be coded and decoded, and then there should still be time to ask for what was lost.
        int vectorSteps = protocol.SendsVectors ? deployment.Exchange.VectorSteps : 1;
        int repairsMs = Math.Min(spareMs * 2 / 3, Repairs * repairMs);
        double msEach = BoardProfile.Of(deployment).MicrosecondsPerInstruction / 1000;
        int codingMs = (int)Math.Min(slots * (CodebookIl + (vectorSteps * ReadingIl)) * msEach, (spareMs - repairsMs) / 2);

        // Filtering waits for the leaders' summaries, or for retries on the way up, or for the exchange.
        int waitMs = protocol.Fuses ? spareMs * 3 / 4
            : protocol.IsGathered ? Math.Min(spareMs / 4, (6 + hops) * retryMs)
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
            OrderMs = orderMs,
            ListenMs = listenMs,
            RetryMs = retryMs,
            MostHops = hops,
            WatchSteps = (int)Math.Clamp(Math.Round(deployment.Filter.WatchEveryS / deployment.StepS), 1, 1 << 16),
            FreshSteps = 2,
        };
    }
}
