using NanoMote.Numerics;

namespace NanoMote.SelfLocalization;

/// <summary>
/// The mean and covariance of weighted samples: by the likelihood (Vemula's IS, 5.12 and 5.14), or by the inverse of a cost that
/// assumes nothing of the noise (CS, 5.16 to 5.19). It expects the links linearised at the fitted position.
/// </summary>
internal sealed class SampledFit(LocatorConfig config, Evidence evidence)
{
    private const int MaxResidualQ8 = 1 << 20;
    private const int MinLogQ16 = -(1 << 30);
    private const int HeaviestWeight = 1 << 14;

    // The fair cost's k = 1.3998, and a region's size 2 sqrt 2 in standard deviations.
    private const int FairQ8 = 358;
    private const int RegionQ8 = 724;

    private readonly LocatorConfig _config = config;
    private readonly Evidence _evidence = evidence;
    private readonly SampleSource _source = new(config, evidence);
    private readonly SeededRandom _random = new(0);
    private readonly int[] _xs = new int[config.Samples];
    private readonly int[] _ys = new int[config.Samples];

    // Logarithms in Q16, until the heaviest is known.
    private readonly int[] _weights = new int[config.Samples];

    /// <summary>Replaces a fitted position. The noise is taken to be <paramref name="widerQ8"/> times what is stated.</summary>
    public void Run(PositionEstimate position, PositionEstimate trilateration, long widerQ8)
    {
        _source.Aim(position, trilateration);
        _random.Reseed(position.X ^ position.Y);
        PositionEstimate point = _source.Point;
        int heaviest = MinLogQ16;
        for (int i = 0; i < _weights.Length; i++)
        {
            _source.Draw(i);
            long logQ16 = _config.Method == LocateMethod.CostBased
                ? -Fixed.LnQ16(CostQ8(point, widerQ8))
                : -(Fixed.Min(ChiSquareQ8(point, widerQ8) + _evidence.PriorCostQ8(point.X, point.Y), 1L << 40) << 7)
                    - _source.LogDensityQ16;
            _xs[i] = point.X;
            _ys[i] = point.Y;
            _weights[i] = (int)Fixed.Max(logQ16, MinLogQ16);
            heaviest = _weights[i] > heaviest ? _weights[i] : heaviest;
        }

        // If every sample is hopeless, the fit stands.
        if (heaviest > MinLogQ16)
        {
            Summarise(position, heaviest);
        }
    }

    /// <summary>The sum of squared residuals z, less (a'z)^2 / (a'a + 1) for the gain, whose effect on each is a.</summary>
    private long ChiSquareQ8(PositionEstimate point, long widerQ8)
    {
        Evidence evidence = _evidence;
        long squaresQ16 = 0, crossQ16 = 0, gainsQ16 = 1 << 16;
        for (int i = 0; i < evidence.Count; i++)
        {
            Neighbour link = evidence.Links[i];
            long sigmaQ8 = link.Sigma * widerQ8;
            long residualQ8 = (evidence.Residual(link, point.X, point.Y) << 16) / sigmaQ8;
            residualQ8 = residualQ8 > MaxResidualQ8 || residualQ8 < -MaxResidualQ8 ? MaxResidualQ8 : residualQ8;
            long gainQ8 = ((long)_config.GainNoise << 16) / sigmaQ8;
            squaresQ16 += residualQ8 * residualQ8;
            crossQ16 += residualQ8 * gainQ8;
            gainsQ16 += gainQ8 * gainQ8;
        }

        return (squaresQ16 - ((((crossQ16 << 12) / gainsQ16) * crossQ16) >> 12)) >> 8;
    }

    /// <summary>The cost of a point, with each neighbour drawn from its region.</summary>
    private long CostQ8(PositionEstimate point, long widerQ8)
    {
        long costQ8 = 1;
        for (int i = 0; i < _evidence.Count; i++)
        {
            Neighbour link = _evidence.Links[i];
            long xQ12, yQ12;
            do
            {
                int bits = _random.Next();
                xQ12 = bits >> 19;
                yQ12 = (bits << 13) >> 19;
            }
            while (_config.Region != RegionShape.Square && (xQ12 * xQ12) + (yQ12 * yQ12) > 1 << 24);

            // The ellipse has half-axes of two standard deviations. The others' radius or side follows the larger variance.
            long x = (link.A * xQ12) >> 11;
            long y = ((link.B * xQ12) + (link.C * yQ12)) >> 11;
            if (_config.Region != RegionShape.Ellipse)
            {
                long size = (Fixed.Max(link.A, Fixed.Hypot(link.B, link.C, 0)) * RegionQ8) >> 8;
                int shift = _config.Region == RegionShape.Square ? 13 : 12;
                x = (size * xQ12) >> shift;
                y = (size * yQ12) >> shift;
            }

            long residual = _evidence.Residual(link, point.X - x, point.Y - y);
            long sizeQ8 = Fixed.Min((Fixed.Abs(residual) << 16) / (_config.Noise * widerQ8), MaxResidualQ8);
            costQ8 += _config.Cost == SampleCost.L1 ? sizeQ8
                : _config.Cost == SampleCost.L2 ? (sizeQ8 * sizeQ8) >> 8
                : (FairQ8 * ((sizeQ8 << 16) - ((long)FairQ8 * (Fixed.LnQ16(FairQ8 + sizeQ8) - Fixed.LnQ16(FairQ8))))) >> 23;
        }

        return costQ8;
    }

    /// <summary>
    /// Where few samples carry the weight, the fit's covariance and its distance from their mean make up for it.
    /// </summary>
    private void Summarise(PositionEstimate position, int heaviest)
    {
        int[] weights = _weights;
        long total = 0, squares = 0, x = 0, y = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            long weight = weights[i] = (int)Fixed.Exp(HeaviestWeight, weights[i] - heaviest);
            total += weight;
            squares += weight * weight;
            x += weight * _xs[i];
            y += weight * _ys[i];
        }

        x /= total;
        y /= total;
        long effective = total * total / squares;
        long offX = x - position.X;
        long offY = y - position.Y;
        long varX = (((long)position.A * position.A) + (offX * offX)) / effective;
        long covXY = (((long)position.A * position.B) + (offX * offY)) / effective;
        long varY = (((long)position.B * position.B) + ((long)position.C * position.C) + (offY * offY)) / effective;
        for (int i = 0; i < weights.Length; i++)
        {
            offX = _xs[i] - x;
            offY = _ys[i] - y;
            varX += offX * offX * weights[i] / total;
            covXY += offX * offY * weights[i] / total;
            varY += offY * offY * weights[i] / total;
        }

        position.MoveTo(x, y);
        position.SetCovariance(varX, covXY, varY);
    }
}
