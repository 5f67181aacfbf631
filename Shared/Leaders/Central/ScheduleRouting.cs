using NanoMote.Coding;

namespace NanoMote.Leaders;

/// <summary>Gets the gateway's schedules to sensors beyond its radio range, by source routing.</summary>
internal sealed class ScheduleRouting
{
    private readonly ProtocolContext _context;
    private readonly RouteMessage _route;
    private readonly int[] _senders;

    public ScheduleRouting(ProtocolContext context)
    {
        _context = context;
        _route = new RouteMessage(context.Time.MaxHops);
        _senders = new int[context.Time.Slots + 1];
    }

    /// <summary>Sends a schedule one hop along its route or, at the end of it, posts it for the sensors.</summary>
    public static void Pass(ProtocolContext context, RouteMessage route, ScheduleMessage schedule, int step)
    {
        if (route.Count == 0)
        {
            context.Scheduler.Post(schedule, step);
            return;
        }

        int next = route.Hops[--route.Count];
        BitWriter body = context.Arq.Compose();
        route.Write(body);
        schedule.Write(body);
        context.Arq.Send(FrameKind.RoutedSchedule, next, step);
    }

    /// <summary>Has enough leaders broadcast a schedule that every chosen sensor hears it. The gateway is preferred.</summary>
    public void Send(ScheduleMessage schedule, SensorSelector chosen, int step)
    {
        Neighbourhood known = _context.Known;
        int senders = 0;
        for (int i = 0; i < chosen.Count; i++)
        {
            int sensor = chosen.Chosen[i];
            int x = known.Sensors.X[sensor];
            int y = known.Sensors.Y[sensor];
            bool covered = false;
            for (int k = 0; k < senders && !covered; k++)
            {
                covered = known.Reaches(_senders[k], x, y);
            }

            if (!covered)
            {
                int sender = _senders[senders++] = known.Reaches(known.Self, x, y) ? known.Self : known.SensorLeader[sensor];
                _route.Count = 0;
                for (int hop = sender; hop != known.Self; hop = known.Upstream(hop, -1))
                {
                    _route.Hops[_route.Count++] = known.LeaderAddress[hop];
                }

                Pass(_context, _route, schedule, step);
            }
        }
    }
}
