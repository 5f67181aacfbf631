using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Motes;

namespace NanoMote.Simulation;

/// <summary>Shares out a step between reporting, relaying, filtering and ordering.</summary>
internal static class TimetablePlan
{
    // Left for clocks to disagree, where the step is long enough.
    private const int GuardMs = 20;

    // A frame's airtime, and the time that a mote takes to open or make one.
    private const int AirMs = 2;
    private const int HandlingMs = 3;

    public static Timetable For(Field field)
    {
        Deployment deployment = field.Deployment;
        int stepMs = (int)Math.Round(deployment.StepS * 1000);
        int slots = Math.Min(deployment.Filter.ActiveSensors, field.Sensors.Count);
        int hops = field.Leaders.Max(leader => leader.Hops);
        if (hops > RouteMessage.MostHops)
        {
            throw InputException.AtKey(deployment.Source, "radio.range_m", $"a leader is {hops} hops from the gateway, and the "
                + $"limit is {RouteMessage.MostHops}. Raise the range, or put the gateway nearer the middle.");
        }

        int hopMs = (int)Math.Ceiling(deployment.Radio.DelayS * 1000) + AirMs;
        int guardMs = Math.Clamp(stepMs / 25, 1, GuardMs);
        int slotMs = Math.Clamp(stepMs / (8 * slots), 1, HandlingMs);
        int retryMs = 2 * (hopMs + HandlingMs);
        int gatherMs = 1 + (slots * slotMs) + hopMs + guardMs;
        int listenMs = guardMs + hopMs;
        int orderMs = stepMs - listenMs - 1;

        // Readings go up and orders come down. What time is left over, up to a quarter of the step, is for retries.
        int travelMs = hops * (hopMs + HandlingMs);
        int spareMs = orderMs - gatherMs - (2 * travelMs);
        if (spareMs < 0)
        {
            throw InputException.AtKey(deployment.Source, "step_s", $"{deployment.StepS} s is too short for {slots} reports and "
                + $"{hops} hops each way. Raise it to {(stepMs - spareMs + (2 * GuardMs)) / 1000.0:0.###}, or wake fewer sensors.");
        }

        return new Timetable
        {
            StepMs = stepMs,
            SlotMs = slotMs,
            Slots = slots,
            GatherMs = gatherMs,
            FilterMs = gatherMs + travelMs + (hops == 0 ? 0 : Math.Min(spareMs / 4, (6 + hops) * retryMs)),
            OrderMs = orderMs,
            ListenMs = listenMs,
            RetryMs = retryMs,
            MostHops = hops,
            WatchSteps = 1,
            FreshSteps = 2,
        };
    }
}
