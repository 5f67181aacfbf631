using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>
/// Chooses whose sync frames each mote follows, so that few leaders have to repeat them and no two do so at once.
/// </summary>
internal static class TimePlan
{
    private const double SyncMs = 60_000;
    private const int SyncBytes = FrameHeader.Bytes + 2 + FrameHeader.TagBytes;

    // Sync frames go out just before the sensor schedules, this far apart.
    private const int SlotMs = 2;

    /// <summary>Each mote's part, by address.</summary>
    public static TimeConfig[] For(Field field, Timetable timetable)
    {
        // Between the two readings of the clocks, one mote finishes the frame and the other opens it.
        long handlingUs = field.Deployment.Faults.TakesTime() ? 1000L * TimetablePlan.HandlingMs(field.Deployment) : 0;
        long latencyUs = Math.Min(Airtime.LatencyUs(field.Deployment.Radio, SyncBytes) + handlingUs, 1000L * timetable.StepMs);
        TimeConfig[] configs =
        [
            .. field.Nodes.Select(node => new TimeConfig
            {
                Answers = node.IsLeader,
                SyncSteps = (int)Math.Ceiling(SyncMs / timetable.StepMs),
                LatencyUs = latencyUs,
            }),
        ];
        Appoint(field.Gateway);
        foreach (Node node in field.Nodes.Where(node => node != field.Gateway))
        {
            Node source = field.LeaderIndex.Within(node.X, node.Y, field.LinkM).Where(leader => leader != node)
                .MinBy(leader => (leader.Hops, !Sends(leader), -leader.X))!;
            if (!Sends(source))
            {
                Appoint(source);
            }

            TimeConfig config = configs[node.Address];
            (config.Depth, config.Source, config.HearMs) = (source.Hops + 1, source.Address, configs[source.Address].SendMs);
        }

        return configs;

        bool Sends(Node leader) => configs[leader.Address].SendMs >= 0;

        void Appoint(Node leader)
        {
            HashSet<int> taken =
            [
                .. field.LeaderIndex.Within(leader.X, leader.Y, 2 * field.LinkM)
                    .Where(other => other.Hops == leader.Hops).Select(other => configs[other.Address].SendMs),
            ];
            int sendMs = timetable.ScheduleMs - SlotMs;
            while (taken.Contains(sendMs) && sendMs >= SlotMs)
            {
                sendMs -= SlotMs;
            }

            configs[leader.Address].SendMs = sendMs;
        }
    }
}
