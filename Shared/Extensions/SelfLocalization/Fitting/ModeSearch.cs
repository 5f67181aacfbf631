using NanoMote.Numerics;

namespace NanoMote.SelfLocalization;

/// <summary>
/// Fits a position and its mirror image in the neighbours' long axis, keeps the better, and says whether it is the only mode.
/// </summary>
internal sealed class ModeSearch(LocatorConfig config, Evidence evidence, IteratedFit fit)
{
    public readonly AnchorGeometry AnchorGeometry = new();

    /// <summary>The cost of the links at the better position.</summary>
    public long CostQ8;

    /// <summary>How many times the stated variance the residuals show; at least 1.</summary>
    public long VarianceFactorQ8;

    private readonly LocatorConfig _config = config;
    private readonly Evidence _evidence = evidence;
    private readonly IteratedFit _fit = fit;
    private readonly PositionEstimate _image = new();
    private readonly PositionEstimate _spare = new();

    /// <summary>
    /// Starts from <paramref name="position"/> if it has been located, or else from two rough guesses. False if the image fits
    /// too.
    /// </summary>
    public bool TryFit(PositionEstimate position)
    {
        AnchorGeometry.Survey(_evidence);
        bool isFresh = position.Status < PositionStatus.Located;
        if (isFresh)
        {
            AnchorGeometry.Centroid(_evidence, position);
            position.Gain = 0;
        }

        _fit.Run(position);
        CostQ8 = _fit.CostQ8;
        if (isFresh || CostQ8 > _evidence.Count * LocatorTuning.StuckQ8)
        {
            Trilaterate(_image);
            FitImage(position);
        }

        _image.CopyFrom(position);
        AnchorGeometry.Mirror(_image);
        long imageQ8 = FitImage(position);
        int degrees = _evidence.Count - 2 + LocatorTuning.PriorDegrees;
        VarianceFactorQ8 = Fixed.Clamp((CostQ8 + (LocatorTuning.PriorDegrees << 8)) / degrees, 256, 1L << 40);
        bool isAlone = IsAlone(position, imageQ8);
        _fit.Evaluate(position);
        return isAlone;
    }

    /// <summary>Lengths from strengths are so rough that the point which they give is held to the area.</summary>
    private void Trilaterate(PositionEstimate position)
    {
        PositionEstimate start = AnchorGeometry.Trilateration;
        int margin = _config.IsRss ? _config.Margin : LocatorConfig.Far;
        position.MoveTo(
            Fixed.Clamp(start.X, -margin, _config.Width + margin), Fixed.Clamp(start.Y, -margin, _config.Height + margin));
        position.Gain = 0;
    }

    /// <summary>Fits the image, and swaps it with the position if it is better. Gives the cost of the worse.</summary>
    private long FitImage(PositionEstimate position)
    {
        _fit.Run(_image);
        if (_fit.CostQ8 + _evidence.PriorCostQ8(_image.X, _image.Y) >= CostQ8 + _evidence.PriorCostQ8(position.X, position.Y))
        {
            return _fit.CostQ8;
        }

        long worseQ8 = CostQ8;
        CostQ8 = _fit.CostQ8;
        _spare.CopyFrom(_image);
        _spare.Status = position.Status;
        _image.CopyFrom(position);
        position.CopyFrom(_spare);
        return worseQ8;
    }

    /// <summary>
    /// The area is only a guess, so it never rules an image out; an anchor's stated position does. Among neighbours that are all
    /// around, a second mode is due to noise, and only widens the covariance.
    /// </summary>
    private bool IsAlone(PositionEstimate position, long imageQ8)
    {
        long priorsQ8 = _evidence.PriorCostQ8(_image.X, _image.Y) - _evidence.PriorCostQ8(position.X, position.Y);
        if (imageQ8 + (_config.PriorSigma == 0 ? 0 : priorsQ8) - CostQ8 > (LocatorTuning.RuledOutQ8 * VarianceFactorQ8) >> 8)
        {
            return true;
        }

        _spare.CopyFrom(position);
        if (AnchorGeometry.IsThin && _config.PriorSigma == 0)
        {
            // The image's fit converged to the same position, or is as good. Only the cost at the exact image can rule it out.
            AnchorGeometry.Mirror(_spare);
            _fit.Evaluate(_spare);
            if (_fit.CostQ8 - CostQ8 <= (LocatorTuning.RuledOutQ8 * VarianceFactorQ8) >> 8)
            {
                return false;
            }
        }

        _spare.MoveTo((position.X + _image.X) >> 1, (position.Y + _image.Y) >> 1);
        _fit.Evaluate(_spare);
        if (AnchorGeometry.IsLong && _fit.CostQ8 - Fixed.Max(imageQ8, CostQ8) >= (LocatorTuning.DipQ8 * VarianceFactorQ8) >> 8)
        {
            return false;
        }

        Cover(position, imageQ8 + priorsQ8 - CostQ8);
        return true;
    }

    /// <summary>Adds the image's squared distance, times its probability, to the covariance.</summary>
    private void Cover(PositionEstimate position, long worseQ8)
    {
        long oddsQ12 = Fixed.Exp(1 << 12, (int)-Fixed.Clamp((worseQ8 << 15) / VarianceFactorQ8, 0, 1 << 24));
        position.AddError(_image.X - position.X, _image.Y - position.Y, (oddsQ12 << 12) / (oddsQ12 + (1 << 12)));
    }
}
