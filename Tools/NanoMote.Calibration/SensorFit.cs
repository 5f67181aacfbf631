using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using NanoMote.Deployments;
using static NanoMote.Simulation.FitResiduals;

namespace NanoMote.Calibration;

/// <summary>How one sensor fits. Gain and noise are in dB or metres; the noise is null without readings.</summary>
internal sealed record SensorReport(string Id, int Readings, int Outliers, double Gain, double? Noise);

/// <summary>
/// Fits value = intercept of the sensor + slope * f(distance), with f the logarithm for RSS and the identity for a range,
/// by reweighted least squares: Huber's weights to get near, then Tukey's, which give a far outlier none.
/// </summary>
internal sealed class SensorFit
{
    private const double OutlierSigmas = 4;
    private const int NoiseBins = 5;

    // Successive errors are correlated, so this many readings count as one against the slope's prior. It is not derived.
    private const double ReadingsPerIndependent = 20;

    private readonly SensorKind _kind;
    private readonly Pair[] _pairs;
    private readonly double[] _inputs;
    private readonly Dictionary<string, int[]> _rows;
    private readonly Dictionary<string, double> _intercepts;
    private readonly double _minNoise;
    private readonly bool _holdsSlope;
    private double _slope;
    private double _additive;
    private double _proportional;

    /// <param name="kind">Chooses f.</param>
    /// <param name="pairs">At least a few.</param>
    /// <param name="minNoise">A floor under the noise, for readings that fit perfectly.</param>
    /// <param name="rounds">How often to reweigh.</param>
    /// <param name="slope">A slope to hold, so that only the intercepts and the noise are fitted.</param>
    public SensorFit(SensorKind kind, IReadOnlyList<Pair> pairs, double minNoise, int rounds = 12, double? slope = null)
    {
        _kind = kind;
        _pairs = [.. pairs];
        _minNoise = minNoise;
        _inputs = [.. pairs.Select(Input)];
        _rows = AllRows.GroupBy(row => pairs[row].Sensor).ToDictionary(rows => rows.Key, rows => rows.ToArray());
        _holdsSlope = slope.HasValue;
        _slope = slope ?? Prior.Slope;
        _intercepts = _rows.ToDictionary(
            sensor => sensor.Key, sensor => sensor.Value.Select(row => _pairs[row].Value - (_slope * _inputs[row])).Median());
        for (int round = 0; round < rounds; round++)
        {
            FitNoise(RobustSpread);
            FitLine(round < rounds / 2 ? Huber : Tukey);
        }

        // The filter needs the true spread of the readings that it will keep, which the median deviation understates.
        FitNoise(residuals =>
        {
            double limit = OutlierSigmas * Math.Max(RobustSpread(residuals), minNoise);
            return residuals.Where(residual => Math.Abs(residual) <= limit).RootMeanSquare();
        });
    }

    /// <summary>The dB a decade of distance, or the range's scale.</summary>
    public double Slope => _slope;

    /// <summary>The slope of an ideal sensor in free space.</summary>
    public double TextbookSlope => Prior.Slope;

    /// <summary>The noise's standard deviation over the walk's distances.</summary>
    public double Noise => AllRows.Select(Sigma).RootMeanSquare();

    /// <summary>The share of the kept readings' variance, about their own sensor's mean, that distance explains.</summary>
    public double Explained
    {
        get
        {
            int[][] kept = [.. _rows.Values
                .Select(rows => rows.Where(row => !IsOutlier(_pairs[row])).ToArray()).Where(rows => rows.Length > 1)];
            double total = kept.Sum(rows => rows.Length * rows.Select(row => _pairs[row].Value).PopulationVariance());
            return total > 0 ? Math.Max(0, 1 - (kept.Sum(rows => rows.Sum(row => Math.Pow(Residual(row), 2))) / total)) : 0;
        }
    }

    /// <summary>Whether a sensor's error tends to keep its sign from one reading to the next, beyond chance.</summary>
    public bool ErrorsPersist
    {
        get
        {
            int[] signProducts = [.. _rows.Values.SelectMany(rows =>
                rows.Zip(rows.Skip(1), (row, next) => Math.Sign(Residual(row)) * Math.Sign(Residual(next))))];
            return signProducts.Sum() > 3 * Math.Sqrt(signProducts.Length);
        }
    }

    private IEnumerable<int> AllRows => Enumerable.Range(0, _pairs.Length);

    private (double Slope, double Sigma) Prior => _kind == SensorKind.Rss ? (-20, 10) : (1, 0.2);

    /// <summary>For RSS the model takes the median sensor's level; a range's whole offset stays with its sensor.</summary>
    private double CommonLevel => _kind == SensorKind.Rss ? _intercepts.Values.Median() : 0;

    public SensorModelSpec Model() => _kind == SensorKind.Rss
        ? new RssSpec(Math.Round(CommonLevel, 2), Math.Round(-_slope / 10, 3), Rounding.ToThreeFigures(_additive))
        : new RangeSpec(Rounding.ToThreeFigures(_additive))
        {
            Proportional = Math.Round(_proportional, 4),
            Scale = Math.Round(_slope, 5),
        };

    /// <summary>The same readings fitted with a given slope.</summary>
    public SensorFit WithSlope(double slope) => new(_kind, _pairs, _minNoise, rounds: 4, slope);

    /// <summary>A sensor that was not heard gets the median gain.</summary>
    public double Gain(string id) => Math.Round(
        (_intercepts.TryGetValue(id, out double intercept) ? intercept : _intercepts.Values.Median()) - CommonLevel,
        _kind == SensorKind.Rss ? 2 : 5);

    /// <summary>Judges each of a walk's sensors by all its pairs, of which the fit may have seen only some.</summary>
    public SensorReport[] Report(PairedWalk walk) =>
    [
        .. from sensor in walk.Recorded.Sensors
           let pairs = walk.BySensor[sensor.Id].ToArray()
           let kept = pairs.Where(pair => !IsOutlier(pair)).Select(Residual).ToArray()
           select new SensorReport(
               sensor.Id, pairs.Length, pairs.Length - kept.Length, Gain(sensor.Id),
               kept.Length > 1 ? kept.RootMeanSquare() : null),
    ];

    // 1.345 and 4.685 are the usual constants, which keep 95 % of the efficiency of least squares under Gaussian noise.
    private static double Huber(double sigmas) => Math.Min(1, 1.345 / sigmas);

    private static double Tukey(double sigmas) => Math.Pow(Math.Max(0, 1 - Math.Pow(sigmas / 4.685, 2)), 2);

    private double Residual(int row) => _pairs[row].Value - _intercepts[_pairs[row].Sensor] - (_slope * _inputs[row]);

    private double Residual(Pair pair) => pair.Value - _intercepts[pair.Sensor] - (_slope * Input(pair));

    private double Input(Pair pair) =>
        _kind == SensorKind.Rss ? Math.Log10(Math.Max(pair.DistanceM, AnalogSpec.NearFieldM)) : pair.DistanceM;

    private double Sigma(int row) => Sigma(_pairs[row]);

    private double Sigma(Pair pair) => double.Hypot(_additive, _proportional * pair.DistanceM);

    private bool IsOutlier(Pair pair) => Math.Abs(Residual(pair)) > OutlierSigmas * Sigma(pair);

    /// <summary>The slope comes from each sensor's readings about their own means, so gains cannot bias it.</summary>
    private void FitLine(Func<double, double> weightOfSigmas)
    {
        double[] weights =
            [.. AllRows.Select(row => weightOfSigmas(Math.Abs(Residual(row)) / Sigma(row)) / Math.Pow(Sigma(row), 2))];
        double precision = ReadingsPerIndependent / Math.Pow(Prior.Sigma, 2);
        double moment = precision * Prior.Slope;
        List<(string Id, double Input, double Value)> means = [];
        foreach ((string id, int[] rows) in _rows)
        {
            double total = rows.Sum(row => weights[row]);
            if (total > 0)
            {
                double input = rows.Sum(row => weights[row] * _inputs[row]) / total;
                double value = rows.Sum(row => weights[row] * _pairs[row].Value) / total;
                precision += rows.Sum(row => weights[row] * Math.Pow(_inputs[row] - input, 2));
                moment += rows.Sum(row => weights[row] * (_inputs[row] - input) * (_pairs[row].Value - value));
                means.Add((id, input, value));
            }
        }

        _slope = _holdsSlope ? _slope : moment / precision;
        means.ForEach(mean => _intercepts[mean.Id] = mean.Value - (_slope * mean.Input));
    }

    /// <summary>A range's noise is split into its two parts by a line through variance against squared distance.</summary>
    private void FitNoise(Func<double[], double> spreadOf)
    {
        (_additive, _proportional) = (Math.Max(spreadOf([.. AllRows.Select(Residual)]), _minNoise), 0);
        if (_kind == SensorKind.Rss || _pairs.Length < 30 * NoiseBins)
        {
            return;
        }

        int[][] bins = [.. AllRows.OrderBy(row => _pairs[row].DistanceM).Chunk((_pairs.Length / NoiseBins) + 1)];
        double[] squares = [.. bins.Select(bin => bin.Average(row => Math.Pow(_pairs[row].DistanceM, 2)))];
        double[] variances = [.. bins.Select(bin => Math.Pow(Math.Max(spreadOf([.. bin.Select(Residual)]), _minNoise), 2))];
        if (variances[^1] > 2 * variances[0] && squares[^1] > 2 * squares[0])
        {
            double[] weights = [.. variances.Select(variance => 1 / (variance * variance))];
            double[] line = Fit.PolynomialWeighted(squares, variances, weights, 1);
            (_additive, _proportional) = (Math.Sqrt(Math.Max(line[0], variances[0] / 16)), Math.Sqrt(Math.Clamp(line[1], 0, 1)));
        }
    }
}
