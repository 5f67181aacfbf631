using NanoMote.Coding;

namespace NanoMote.Leaders;

/// <summary>Gets the gateway's orders to sensors beyond its reach, along routes that the gateway writes into the frame.</summary>
internal sealed class ScheduleRouting
{
    private readonly ProtocolContext _context;
    private readonly RouteMessage _route;
    private readonly int[] _speakers;

    public ScheduleRouting(ProtocolContext context)
    {
        _context = context;
        _route = new RouteMessage(context.Time.MaxHops);
        _speakers = new int[context.Time.Slots + 1];
    }

    /// <summary>Sends an order one hop along its route or, at the end of it, posts it for the sensors.</summary>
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

    /// <summary>
    /// Has enough leaders broadcast an order that all the chosen sensors hear it; the gateway itself where it can.
    /// </summary>
    public void Send(ScheduleMessage schedule, SensorSelector audience, int step)
    {
        Neighbourhood known = _context.Known;
        int speakers = 0;
        for (int i = 0; i < audience.Count; i++)
        {
            int sensor = audience.Chosen[i];
            int x = known.Sensors.X[sensor];
            int y = known.Sensors.Y[sensor];
            bool covered = false;
            for (int k = 0; k < speakers && !covered; k++)
            {
                covered = known.Reaches(_speakers[k], x, y);
            }

            if (!covered)
            {
                int speaker = _speakers[speakers++] = known.Reaches(known.Self, x, y) ? known.Self : known.SensorLeader[sensor];
                _route.Count = 0;
                for (int hop = speaker; hop != known.Self; hop = known.Upstream(hop, -1))
                {
                    _route.Hops[_route.Count++] = known.LeaderAddress[hop];
                }

                Pass(_context, _route, schedule, step);
            }
        }
    }
}
