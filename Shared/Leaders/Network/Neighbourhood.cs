using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>A leader's neighbour table. Addresses rise with x, so its arrays are sorted by both.</summary>
internal sealed class Neighbourhood : IUpstream
{
    public readonly SensorTable Sensors;
    public readonly int[] SensorAddress;

    /// <summary>For each sensor, the index of its leader.</summary>
    public readonly int[] SensorLeader;

    /// <summary>For each sensor model, the multiple in which its values go on the air.</summary>
    public readonly int[] Quantum;

    public readonly int[] LeaderAddress;
    public readonly int[] LeaderX;
    public readonly int[] LeaderY;

    /// <summary>For each leader, the hops from it to the gateway.</summary>
    public readonly int[] LeaderHops;

    /// <summary>The index of the leader whose neighbourhood this is.</summary>
    public int Self;

    /// <summary>Motes no further apart than this hear each other.</summary>
    public int RadioRange;

    /// <summary>The table has every sensor within this distance of the leader.</summary>
    public int SensorReach;

    /// <summary>The distance to the furthest of the leader's own sensors.</summary>
    public int ClusterRadius;

    public Neighbourhood(SensorTable sensors, int leaders)
    {
        Sensors = sensors;
        SensorAddress = new int[sensors.Count];
        SensorLeader = new int[sensors.Count];
        Quantum = new int[sensors.Models.Length];
        LeaderAddress = new int[leaders];
        LeaderX = new int[leaders];
        LeaderY = new int[leaders];
        LeaderHops = new int[leaders];
    }

    /// <summary>The index of a value in a sorted array, or the complement of the index at which it would go.</summary>
    public static int Find(int[] sorted, int value)
    {
        int low = 0;
        int high = sorted.Length;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            if (sorted[middle] < value)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low < sorted.Length && sorted[low] == value ? low : ~low;
    }

    public bool Owns(int sensor) => SensorLeader[sensor] == Self;

    /// <summary>Whether a schedule names one of this leader's sensors that its sender's radio does not reach.</summary>
    public bool OwnsAnyBeyond(ScheduleMessage schedule, int senderAddress)
    {
        int sender = Find(LeaderAddress, senderAddress);
        long spare = RadioRange - ClusterRadius;
        if (sender >= 0 && SquareDistance(sender, LeaderX[Self], LeaderY[Self]) <= spare * spare)
        {
            return false;
        }

        for (int i = 0; i < schedule.Count; i++)
        {
            int sensor = Find(SensorAddress, schedule.Sensors[i]);
            if (sensor >= 0 && Owns(sensor) && schedule.Sensors[i] != LeaderAddress[Self]
                && (sender < 0 || !Reaches(sender, Sensors.X[sensor], Sensors.Y[sensor])))
            {
                return true;
            }
        }

        return false;
    }

    public long SquareDistance(int leader, int x, int y)
    {
        long dx = LeaderX[leader] - x;
        long dy = LeaderY[leader] - y;
        return (dx * dx) + (dy * dy);
    }

    public bool Reaches(int leader, int x, int y) => SquareDistance(leader, x, y) <= (long)RadioRange * RadioRange;

    public int NextHopAfter(int address)
    {
        int next = Upstream(Self, Find(LeaderAddress, address));
        return next < 0 ? -1 : LeaderAddress[next];
    }

    /// <summary>
    /// A leader within reach of <paramref name="leader"/> that is one hop nearer the gateway: the first in the table
    /// after <paramref name="after"/>, going round. It is -1 if there is none.
    /// </summary>
    public int Upstream(int leader, int after)
    {
        int x = LeaderX[leader];
        int first = Find(LeaderX, x - RadioRange);
        int found = -1;
        for (int i = first < 0 ? ~first : first; i < LeaderX.Length && LeaderX[i] - x <= RadioRange; i++)
        {
            if (LeaderHops[i] == LeaderHops[leader] - 1 && Reaches(i, x, LeaderY[leader]))
            {
                if (i > after)
                {
                    return i;
                }

                found = found < 0 ? i : found;
            }
        }

        return found;
    }
}
