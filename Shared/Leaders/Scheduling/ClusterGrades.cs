using NanoMote.Estimation;

namespace NanoMote.Leaders;

/// <summary>How well each leader's sensors can fix a position with no help from other clusters.</summary>
internal sealed class ClusterGrades
{
    /// <summary>The grade of a leader that has no sensors.</summary>
    public const int Empty = 4;

    // Collinear sensors cannot tell a target from its mirror image. They count as such if their covariance's determinant is
    // below its squared trace over this, which is an aspect ratio of about 3.5 to 1. The ratio was chosen, not derived.
    private const int Flatness = 14;

    /// <summary>By leader: 0 is good, 1 is only three sensors or collinear ones, and each short of three adds 1.</summary>
    public readonly int[] Faults;

    public ClusterGrades(Neighbourhood known)
    {
        Faults = new int[known.LeaderAddress.Length];
        for (int leader = 0; leader < Faults.Length; leader++)
        {
            Faults[leader] = Grade(known, leader);
        }
    }

    private static int Grade(Neighbourhood known, int leader)
    {
        long count = 0, sumX = 0, sumY = 0, xx = 0, xy = 0, yy = 0;
        for (int sensor = 0; sensor < known.SensorLeader.Length; sensor++)
        {
            if (known.SensorLeader[sensor] == leader)
            {
                long x = (known.Sensors.X[sensor] - known.LeaderX[leader]) >> 10;
                long y = (known.Sensors.Y[sensor] - known.LeaderY[leader]) >> 10;
                count++;
                sumX += x;
                sumY += y;
                xx += x * x;
                xy += x * y;
                yy += y * y;
            }
        }

        if (count < SensorModel.FixEvidence)
        {
            return Empty - (int)count;
        }

        xx = (xx - (sumX * sumX / count)) / count;
        xy = (xy - (sumX * sumY / count)) / count;
        yy = (yy - (sumY * sumY / count)) / count;
        return count == SensorModel.FixEvidence || ((xx * yy) - (xy * xy)) < (xx + yy) * (xx + yy) / Flatness ? 1 : 0;
    }
}
