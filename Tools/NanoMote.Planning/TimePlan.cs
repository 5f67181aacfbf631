using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>Chooses whose beacons each mote follows, so that few leaders have to repeat them and no two do so at once.</summary>
internal static class TimePlan
{
    private const double BeaconMs = 60_000;
    private const int BeaconBytes = FrameHeader.Bytes + 2 + FrameHeader.TagBytes;

    // Beacons go out just before the orders, this far apart.
    private const int SlotMs = 2;

    /// <summary>Each mote's part, by address.</summary>
    public static TimeConfig[] For(Field field, Timetable timetable)
    {
        // Between the two readings of the clocks, one mote finishes the frame and the other opens it.
        long handlingUs = field.Deployment.Faults.TakesTime() ? 1000L * TimetablePlan.HandlingMs(field.Deployment) : 0;
        long latencyUs = Math.Min(Airtime.LatencyUs(field.Deployment.Radio, BeaconBytes) + handlingUs, 1000L * timetable.StepMs);
        TimeConfig[] configs =
        [
            .. field.Sites.Select(site => new TimeConfig
            {
                Answers = site.IsLeader,
                BeaconSteps = (int)Math.Ceiling(BeaconMs / timetable.StepMs),
                LatencyUs = latencyUs,
            }),
        ];
        Appoint(field.Gateway);
        foreach (Site site in field.Sites.Where(site => site != field.Gateway))
        {
            Site source = field.LeaderIndex.Within(site.X, site.Y, field.LinkM).Where(leader => leader != site)
                .MinBy(leader => (leader.Hops, !Sends(leader), -leader.X))!;
            if (!Sends(source))
            {
                Appoint(source);
            }

            TimeConfig config = configs[site.Address];
            (config.Depth, config.Source, config.HearMs) = (source.Hops + 1, source.Address, configs[source.Address].SendMs);
        }

        return configs;

        bool Sends(Site leader) => configs[leader.Address].SendMs >= 0;

        void Appoint(Site leader)
        {
            HashSet<int> taken =
            [
                .. field.LeaderIndex.Within(leader.X, leader.Y, 2 * field.LinkM)
                    .Where(other => other.Hops == leader.Hops).Select(other => configs[other.Address].SendMs),
            ];
            int sendMs = timetable.OrderMs - SlotMs;
            while (taken.Contains(sendMs) && sendMs >= SlotMs)
            {
                sendMs -= SlotMs;
            }

            configs[leader.Address].SendMs = sendMs;
        }
    }
}
