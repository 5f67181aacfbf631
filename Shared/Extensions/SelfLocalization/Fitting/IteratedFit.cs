using System;
using NanoMote.Numerics;

namespace NanoMote.SelfLocalization;

/// <summary>
/// Gauss-Newton steps on the gain and the position: Vemula's BS (5.8) and, with a nominal noise, LS (5.9). With the anchors'
/// positions eliminated, three unknowns are left however many links there are.
/// </summary>
internal sealed class IteratedFit(LocatorConfig config, Evidence evidence)
{
    /// <summary>The cost of the links and the gain at the position that was last fitted.</summary>
    public long CostQ8;

    private const int MaxSteps = 16;
    private const long OneQ24 = 1 << 24;

    // A step of a fiftieth of a standard deviation is the last.
    private const int SettledQ8 = 5;

    private readonly LocatorConfig _config = config;
    private readonly Evidence _evidence = evidence;

    // The normal equations. The gain is in its own standard deviations, and the position in those of the surest row.
    private readonly long[] _normalQ48 = new long[9];
    private readonly long[] _rightQ32 = new long[3];
    private readonly int[] _factorQ24 = new int[9];
    private long _unit;

    /// <summary>
    /// Moves a position to the nearest best fit and gives it its covariance. The links are left linearised there.
    /// </summary>
    public void Run(PositionEstimate position)
    {
        Descend(position, false);
        if (_config.Method == LocateMethod.Robust && _evidence.Count >= LocatorTuning.MinRobustLinks)
        {
            Descend(position, true);
        }

        // The position's block of the factor is [a 0; b c], and its covariance the inverse of that times its transpose.
        long across = Fixed.Min((_unit << 24) / _factorQ24[4], LocatorConfig.Far);
        long up = Fixed.Min((_unit << 24) / _factorQ24[8], LocatorConfig.Far);
        long lean = Fixed.Clamp(-up * _factorQ24[7] / _factorQ24[4], -LocatorConfig.Far, LocatorConfig.Far);
        position.SetCovariance((across * across) + (lean * lean), lean * up, up * up);
    }

    /// <summary>Linearises at a position without moving it.</summary>
    public void Evaluate(PositionEstimate position) =>
        Build(position, _config.Method == LocateMethod.Robust && _evidence.Count >= LocatorTuning.MinRobustLinks);

    private void Descend(PositionEstimate position, bool isRobust)
    {
        int[] factor = _factorQ24;
        long lastX = 0, lastY = 0;
        int damping = 0;
        for (int step = 0; ; step++)
        {
            Build(position, isRobust);
            Matrix.Cholesky(_normalQ48, factor, 3);
            factor[4] |= 1;
            factor[8] |= 1;
            long gainQ8 = _rightQ32[0] / factor[0];
            long xQ8 = (_rightQ32[1] - (factor[3] * gainQ8)) / factor[4];
            long yQ8 = (_rightQ32[2] - (factor[6] * gainQ8) - (factor[7] * xQ8)) / factor[8];
            if (step == MaxSteps || (Fixed.Abs(gainQ8) + Fixed.Abs(xQ8) + Fixed.Abs(yQ8)) >> damping <= SettledQ8)
            {
                return;
            }

            long maxQ8 = ((long)LocatorConfig.Span << 7) / _unit;
            yQ8 = Fixed.Clamp((yQ8 << 24) / factor[8], -maxQ8, maxQ8);
            xQ8 = Fixed.Clamp(((xQ8 << 24) - (factor[7] * yQ8)) / factor[4], -maxQ8, maxQ8);
            gainQ8 = ((gainQ8 << 24) - (factor[3] * xQ8) - (factor[6] * yQ8)) / factor[0];

            // Large residuals make the steps overshoot, so they are halved each time that they turn back.
            damping += (xQ8 * lastX) + (yQ8 * lastY) < 0 ? 1 : 0;
            lastX = (xQ8 * _unit) >> (8 + damping);
            lastY = (yQ8 * _unit) >> (8 + damping);
            position.MoveTo(position.X + lastX, position.Y + lastY);
            long maxGain = Fixed.Min(4L * _config.GainNoise, LocatorConfig.Far);
            position.Gain = (int)Fixed.Clamp(position.Gain + ((gainQ8 * _config.GainNoise) >> (8 + damping)), -maxGain, maxGain);
        }
    }

    private void Build(PositionEstimate position, bool isRobust)
    {
        LocatorConfig config = _config;
        Neighbour[] links = _evidence.Links;
        long gainQ8 = config.GainNoise == 0 ? 0 : ((long)position.Gain << 8) / config.GainNoise;
        CostQ8 = (gainQ8 * gainQ8) >> 8;
        _unit = config.PriorSigma != 0 ? config.PriorSigma : config.Margin;
        for (int i = 0; i < _evidence.Count; i++)
        {
            CostQ8 += _evidence.Linearise(links[i], position, isRobust);
            _unit = Fixed.Min(_unit, links[i].SigmaLength);
        }

        Array.Clear(_normalQ48, 0, 9);
        Array.Clear(_rightQ32, 0, 3);
        AddRow(OneQ24, 0, 0, -gainQ8);
        for (int i = 0; i < _evidence.Count; i++)
        {
            Neighbour link = links[i];
            long weightQ24 = (_unit << 24) / link.SigmaLength;
            AddRow(
                ((long)config.GainNoise << 24) / link.Sigma, (weightQ24 * link.DirectionXQ14) >> 14,
                (weightQ24 * link.DirectionYQ14) >> 14, link.ResidualQ8);
        }

        AddPrior(1, 0, position.X - config.PriorX, Evidence.Beyond(position.X, config.Width));
        AddPrior(0, 1, position.Y - config.PriorY, Evidence.Beyond(position.Y, config.Height));
    }

    /// <summary>Inside the area the row pulls nowhere, and only keeps the covariance from exceeding the span.</summary>
    private void AddPrior(int x, int y, long offStated, long beyond)
    {
        bool isAnchor = _config.PriorSigma != 0;
        long sigma = isAnchor ? _config.PriorSigma : beyond == 0 ? LocatorConfig.Span : _evidence.WallSigma(beyond);
        long weightQ24 = (_unit << 24) / sigma;
        AddRow(0, x * weightQ24, y * weightQ24, -((isAnchor ? offStated : beyond) << 8) / sigma);
    }

    private void AddRow(long gainQ24, long xQ24, long yQ24, long residualQ8)
    {
        long[] normal = _normalQ48;
        normal[0] += gainQ24 * gainQ24;
        normal[3] += xQ24 * gainQ24;
        normal[4] += xQ24 * xQ24;
        normal[6] += yQ24 * gainQ24;
        normal[7] += yQ24 * xQ24;
        normal[8] += yQ24 * yQ24;
        _rightQ32[0] += gainQ24 * residualQ8;
        _rightQ32[1] += xQ24 * residualQ8;
        _rightQ32[2] += yQ24 * residualQ8;
    }
}
