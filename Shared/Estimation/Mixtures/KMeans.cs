using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// Turns a weighted cloud into a Gaussian mixture: k-means on the positions, then a Gaussian for each cluster (Hlinka III-A,
/// with each cluster's moments divided by its weight). The mixture has the cloud's mean and covariance.
/// </summary>
internal sealed class KMeans(int maxClusters)
{
    // The centres are found on about this many of the particles, or eight times as many of a large cloud.
    // Only the last round looks at them all.
    private const int Sample = 16;

    private readonly GaussianFit _fit = new();
    private readonly Estimate _near = new();

    // The centres are in cells of 1/64 spread from the cloud's mean.
    private readonly int[] _xs = new int[maxClusters];
    private readonly int[] _ys = new int[maxClusters];
    private readonly long[] _totals = new long[maxClusters];
    private readonly long[] _sumsX = new long[maxClusters];
    private readonly long[] _sumsY = new long[maxClusters];
    private readonly long[] _squares = new long[maxClusters];

    /// <summary>
    /// Clusters a cloud whose velocities are up to date and whose moments are about right, using its scratch. With
    /// <paramref name="isRound"/> the cloud is known to have one mode, which one Gaussian then describes with less noise.
    /// </summary>
    public void Run(ParticleCloud cloud, Estimate moments, GaussianMixture result, bool isRound = false)
    {
        long spread = Fixed.Sqrt((moments.VarX + moments.VarY) >> 1) + 1;
        long velocitySpread = Fixed.Sqrt(moments.VarVelocity);
        if (isRound || _xs.Length == 1)
        {
            _fit.Run(cloud, moments, spread, velocitySpread, result.Components[0]);
            Widen(result.Components[0], cloud.Count);
            result.Weights[0] = 1;
            result.Count = 1;
            return;
        }

        int cell = (int)(spread >> 6) + 1;
        int stride = (cloud.Count + Sample - 1) / (cloud.Count < 16 * Sample ? Sample : 8 * Sample);
        Seed(cloud, moments, cell, stride);
        Assign(cloud, moments, cell, stride);
        MoveCentres();
        Assign(cloud, moments, cell, 1);
        long total = MoveCentres();

        _near.CopyFrom(moments);
        result.Count = 0;
        for (int m = 0; m < _xs.Length; m++)
        {
            int weight = (int)(((2 * GaussianMixture.MaxWeight * _totals[m]) + total) / (2 * total));
            if (weight != 0)
            {
                _near.X = moments.X + (_xs[m] * cell);
                _near.Y = moments.Y + (_ys[m] * cell);
                long own = (Fixed.Sqrt(_squares[m] / (2 * _totals[m])) + 2) * (long)cell;
                _fit.Run(cloud, _near, own, velocitySpread, result.Components[result.Count], m);
                Widen(result.Components[result.Count], cloud.Count * weight / GaussianMixture.MaxWeight);
                result.Weights[result.Count++] = weight;
            }
        }
    }

    /// <summary>
    /// A Gaussian that is fitted to a few of its own draws, again and again, shrinks by a few parts in their number each time.
    /// This gives that back.
    /// </summary>
    private static void Widen(Gaussian component, int particles)
    {
        int[] factor = component.Factor;
        for (int at = 0; at < factor.Length; at++)
        {
            factor[at] += 3 * factor[at] / (particles + 8);
        }
    }

    /// <summary>
    /// Each centre is the particle with the most weight times squared distance from those before; the first, from the mean.
    /// </summary>
    private void Seed(ParticleCloud cloud, Estimate moments, int cell, int stride)
    {
        int[] xs = cloud.X;
        int[] ys = cloud.Y;
        int[] negLogs = cloud.NegLogWeight;
        int[] nearest = cloud.Scratch;
        int[] weights = ParticleCloud.Weights;
        int min = cloud.MinNegLogWeight;
        int x = moments.X;
        int y = moments.Y;
        for (int m = 0; m < _xs.Length; m++)
        {
            long max = -1;
            int found = 0;
            for (int i = cloud.Count - 1; i >= 0; i -= stride)
            {
                int negLog = negLogs[i] - min;
                if (negLog < ParticleCloud.NegLogLimit)
                {
                    long dx = (xs[i] - x) / cell;
                    long dy = (ys[i] - y) / cell;
                    long square = (dx * dx) + (dy * dy);
                    if (m > 1 && square > nearest[i])
                    {
                        square = nearest[i];
                    }

                    nearest[i] = square < int.MaxValue ? (int)square : int.MaxValue;
                    if ((square *= weights[negLog >> ParticleCloud.NegLogShift] >> 8) > max)
                    {
                        max = square;
                        found = i;
                    }
                }
            }

            x = xs[found];
            y = ys[found];
            _xs[m] = (x - moments.X) / cell;
            _ys[m] = (y - moments.Y) / cell;
        }
    }

    /// <summary>Labels each particle, in the scratch, with its nearest centre, and sums the clusters.</summary>
    private void Assign(ParticleCloud cloud, Estimate moments, int cell, int stride)
    {
        int[] xs = cloud.X;
        int[] ys = cloud.Y;
        int[] negLogs = cloud.NegLogWeight;
        int[] labels = cloud.Scratch;
        int[] weights = ParticleCloud.Weights;
        int[] centresX = _xs, centresY = _ys;
        long[] totals = _totals, sumsX = _sumsX, sumsY = _sumsY, squares = _squares;
        int clusters = centresX.Length;
        System.Array.Clear(totals, 0, clusters);
        System.Array.Clear(sumsX, 0, clusters);
        System.Array.Clear(sumsY, 0, clusters);
        System.Array.Clear(squares, 0, clusters);
        int min = cloud.MinNegLogWeight;
        int meanX = moments.X, meanY = moments.Y;
        for (int i = cloud.Count - 1; i >= 0; i -= stride)
        {
            int negLog = negLogs[i] - min;
            if (negLog >= ParticleCloud.NegLogLimit)
            {
                continue;
            }

            long x = (xs[i] - meanX) / cell;
            long y = (ys[i] - meanY) / cell;
            long nearest = long.MaxValue;
            int label = 0;
            int m = clusters;
            while (m != 0)
            {
                long dx = x - centresX[--m];
                long dy = y - centresY[m];
                if ((dx = (dx * dx) + (dy * dy)) < nearest)
                {
                    nearest = dx;
                    label = m;
                }
            }

            long weight = weights[negLog >> ParticleCloud.NegLogShift] >> 8;
            labels[i] = label;
            totals[label] = totals[label] + weight;
            sumsX[label] = sumsX[label] + (weight * x);
            sumsY[label] = sumsY[label] + (weight * y);
            squares[label] = squares[label] + (weight * nearest);
        }
    }

    /// <summary>Gives the weight of all the clusters.</summary>
    private long MoveCentres()
    {
        long total = 0;
        for (int m = 0; m < _xs.Length; m++)
        {
            if (_totals[m] != 0)
            {
                _xs[m] = (int)(_sumsX[m] / _totals[m]);
                _ys[m] = (int)(_sumsY[m] / _totals[m]);
                total += _totals[m];
            }
        }

        return total;
    }
}
