using MathNet.Numerics.Statistics;
using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Calibration;

/// <summary>Finds what is wrong with a walk. What can be lived with becomes a warning; what cannot is refused.</summary>
internal sealed class Diagnosis(PairedWalk walk)
{
    // The least share of the readings' variance that distance must explain to be told from nothing, and to be trusted.
    private const double MinExplained = 0.03;
    private const double SoundExplained = 0.15;

    // When to warn. These are chosen, not derived: the path's diagonal over the field's, the share of the readings that have a
    // truth, and a sensor's readings, share of outliers and noise over the median sensor's.
    private const double MinPathShare = 0.3;
    private const double MinPairedShare = 0.7;
    private const int FewReadings = 10;
    private const double MaxOutlierShare = 0.25;
    private const double MaxNoiseRatio = 2;

    private readonly List<string> _warnings = [];

    public IReadOnlyList<string> Warnings => _warnings;

    private string ReadingsFile => walk.Recorded.ReadingsSource;

    private bool IsRss => walk.Recorded.Kind == SensorKind.Rss;

    /// <summary>Refuses readings that cannot be of the stated kind and unit.</summary>
    public void CheckUnits()
    {
        double value = walk.Pairs.Select(pair => pair.Value).Median();
        double distanceM = walk.Pairs.Select(pair => pair.DistanceM).Median();
        if (IsRss ? Math.Abs(value) > 500 : value < distanceM / 4 || value > distanceM * 4)
        {
            throw new InputException(IsRss
                ? $"{ReadingsFile}: the median reading is {value:G4}, which is no signal strength. Give values in dBm."
                : $"{ReadingsFile}: the median reading is {value:G4} where the median distance is {distanceM:G3} m. "
                    + (value < 0 ? "For signal strengths use --kind rss." : "Give ranges and positions in metres."));
        }
    }

    /// <summary>Judges the walk and its fit. Returns the fit to go on with.</summary>
    public SensorFit CheckFit(SensorFit fit)
    {
        bool coversField = CheckPath();

        // Constant readings fit best where the path is shifted out of their time, which is no sign of an offset.
        bool areConstant = walk.BySensor.All(pairs => pairs.All(pair => pair.Value == pairs.First().Value));
        if (areConstant && coversField)
        {
            throw new InputException($"{ReadingsFile}: each sensor gives one value throughout, although the target moves. "
                + "Check the value column, and that the sensors see the target and not a wall.");
        }

        string? clocks = areConstant ? null : CheckClocks();
        bool isWrongWay = fit.Slope / fit.TextbookSlope < 0;
        if (isWrongWay && fit.Explained >= SoundExplained && clocks == null)
        {
            throw new InputException(IsRss
                ? $"{ReadingsFile}: the readings rise with distance, and signal strength falls. For ranges use --kind range; "
                    + "otherwise check that the values have their minus sign."
                : $"{ReadingsFile}: the readings fall with distance, and a range rises. For signal strengths use --kind rss.");
        }

        if (coversField && fit.Explained < MinExplained)
        {
            throw new InputException($"{ReadingsFile}: distance explains only {fit.Explained * 100:0} % of the readings. "
                + (clocks ?? $"Check that {walk.Recorded.TruthSource} has the same walk, clock and axes."));
        }

        // The motes' fixed point holds a range's scale within these bounds, and no real path loss is outside them.
        if (fit.Slope / fit.TextbookSlope is >= 0.25 and <= 4)
        {
            WarnIf(coversField && fit.Explained < SoundExplained,
                $"Distance explains only {fit.Explained * 100:0} % of the readings. Check the positions and the clocks.");
            return fit;
        }

        string found = IsRss ? $"path-loss exponent of {-fit.Slope / 10:0.00}" : $"range scale of {fit.Slope:0.00}";
        _warnings.Add($"The fitted {found} {(isWrongWay ? "has the wrong sign" : "is not credible")}, "
            + $"so {(IsRss ? 2 : 1)} is used. Walk both close to each sensor and far from it.");
        return fit.WithSlope(fit.TextbookSlope);
    }

    public void CheckSensors(IReadOnlyList<SensorReport> sensors)
    {
        double usualNoise = sensors.Select(sensor => sensor.Noise).OfType<double>().Median();
        WarnOf(sensor => sensor.Readings == 0, "Never heard, and so given the median gain", "Check the power and the id.");
        WarnOf(sensor => sensor.Readings is > 0 and < FewReadings,
            $"Heard fewer than {FewReadings} times, too few for a sure gain", "Walk for longer, or closer.");
        WarnOf(sensor => sensor.Readings >= FewReadings
                && (sensor.Outliers > MaxOutlierShare * sensor.Readings || sensor.Noise > MaxNoiseRatio * usualNoise),
            "Many outliers, or much more noise than the other sensors", "Check the position, the height and the line of sight.");
        WarnIf(walk.BySensor.Count < 3, "Only two sensors were heard, and they cannot tell a position from its mirror image.");

        void WarnOf(Func<SensorReport, bool> isAffected, string problem, string cure) => WarnIf(sensors.Any(isAffected),
            $"{problem}: {Wording.List(sensors.Where(isAffected).Select(sensor => sensor.Id))}. {cure}");
    }

    public void CheckReplay(TrackScore replay, Deployment deployment, BoardLoad load)
    {
        WarnIf(replay.TrackingShare < 0.9,
            $"In the replay the target was tracked only {replay.TrackingShare * 100:0} % of the time. "
            + "Add sensors, or let them report more often.");
        WarnIf(replay.Tracking > 0 && replay.Coverage < 0.8,
            $"In the replay the truth lay in the 95 % ellipse only {replay.Coverage * 100:0} % of the time, so the track's "
            + "covariance will be too small.");
        WarnIf(load.Share > 1,
            $"By estimate the board {deployment.Board} cannot keep this step rate: a step of {deployment.StepS} s "
            + $"would take its leader {load.Share * deployment.StepS:G2} s. Before provisioning, raise step_s or lower "
            + "filter.particles, and see with \"nanomote track\" what that costs in accuracy.");
    }

    private bool CheckPath()
    {
        Area path = Area.Around(Evenly.Take(walk.Readings, 2000).Select(reading => walk.Recorded.Truth.At(reading.TimeS)));
        bool covers = path.Diagonal >= MinPathShare * walk.Area.Diagonal;
        WarnIf(!covers, $"The walk covers only {path.Width:0.0#} by {path.Height:0.0#} m of a field of {walk.Area.Width:0.0#} by "
            + $"{walk.Area.Height:0.0#} m, so the fit may not hold elsewhere. Walk all over the field.");
        return covers;
    }

    /// <summary>Returns the advice on an offset, if there seems to be one.</summary>
    private string? CheckClocks()
    {
        WarnIf(walk.Readings.Count < MinPairedShare * walk.Recorded.Readings.Count,
            $"Only {walk.Readings.Count:N0} of {walk.Recorded.Readings.Count:N0} readings fall in the truth's time; "
            + "the rest are not used. Check that both files use one clock.");
        if (ClockOffset.Find(walk) is not { } offsetS)
        {
            return null;
        }

        _warnings.Add($"The clocks seem to be offset: the readings fit better with {Math.Abs(offsetS):0.##} s "
            + $"{(offsetS > 0 ? "added to" : "taken from")} their times. Correct them and calibrate again.");
        return _warnings[^1];
    }

    private void WarnIf(bool applies, string warning)
    {
        if (applies)
        {
            _warnings.Add(warning);
        }
    }
}
