using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// The bins and Huffman code for one sensor's readings in a vector. The particles' histogram at the middle step gives their
/// shape; the forecast for each step gives their place and width. A bin that is wide beside the sensor's noise is halved, and
/// halved again, by plain bits after its codeword.
/// </summary>
internal sealed class Codebook
{
    private const int MostFineBits = 12;

    // One over the root of 12: a bin's standard deviation over its width.
    private const int BinSigmaQ8 = 74;

    public readonly HistogramQuantizer Quantizer;

    /// <summary>After <see cref="Open"/>: how many plain bits follow the bin's codeword.</summary>
    public int FineBits;

    private readonly Forecast _forecast;
    private readonly SensorTable _sensors;
    private readonly int[] _expectedQ8;
    private readonly ReadingSet _probes;
    private readonly Observation _probe;
    private readonly int _widestBinQ8;

    // In the step that is aimed at: the expected value, and how it changes over one standard deviation of the noise and of
    // noise and cloud together. Both changes are negative for a reading that falls with distance.
    private long _centre;
    private long _noise;
    private long _scale;

    // The open bin's first value, and how far it runs.
    private long _binStart;
    private long _binLength;

    public Codebook(Forecast forecast, SensorTable sensors, ExchangeConfig config)
    {
        Quantizer = new HistogramQuantizer(config.Bins, config.LloydMax);
        _forecast = forecast;
        _sensors = sensors;
        _expectedQ8 = new int[forecast.ParticleX.Length];
        _probes = new ReadingSet(1, sensors.Models[0]);
        _probe = _probes.Items[0];
        _widestBinQ8 = config.WidestBinQ8;
    }

    /// <summary>The standard deviation, as a distance, that a part of the open bin adds to a reading.</summary>
    public int Slack => _probe.Model.IsSmooth
        ? (int)Fixed.Min((((_binLength * BinSigmaQ8 / _noise) >> FineBits) * _probe.Width) >> 8, Units.Span)
        : 0;

    public void Build(int sensor)
    {
        _probes.Put(0, _sensors, sensor, 0, 0);
        Forecast forecast = _forecast;
        int step = forecast.Middle;
        int[] xs = forecast.ParticleX, ys = forecast.ParticleY, expectedQ8 = _expectedQ8;
        int x = _probe.X, y = _probe.Y;
        long height = _probe.Height;
        long distance = Aim(step, 0);
        if (!_probe.Model.IsSmooth)
        {
            BuildBinary();
            return;
        }

        // Seen from afar, a particle's distance differs from the cloud's by its offset along the line of sight.
        long sigma = Fixed.Quadrature(_probe.Width, forecast.Spread[step]);
        long dx = forecast.X[step] - x, dy = forecast.Y[step] - y;
        long level = (dx * forecast.X[step]) + (dy * forecast.Y[step]);
        long divisor = ((distance * sigma) >> 8) + 1;
        bool isNear = distance < 3L * forecast.Spread[step];
        for (int i = 0; i < xs.Length; i++)
        {
            long zQ8 = isNear
                ? ((Fixed.Hypot(xs[i] - x, ys[i] - y, height) - distance) << 8) / sigma
                : ((dx * xs[i]) + (dy * ys[i]) - level) / divisor;
            expectedQ8[i] = zQ8 < -4096 ? -4096 : zQ8 > 4096 ? 4096 : (int)zQ8;
        }

        Quantizer.Build(expectedQ8, xs.Length, (int)((_probe.Width << 8) / sigma));
    }

    /// <summary>
    /// Places the bins for a reading that is of an age at the end of a step, counted from 1. Gives the distance expected.
    /// </summary>
    public long Aim(int step, long ageQ8)
    {
        Forecast forecast = _forecast;
        Observation probe = _probe;
        long x = forecast.X[step], y = forecast.Y[step], spread = forecast.Spread[step];
        if (ageQ8 != 0)
        {
            x -= (ageQ8 * (x - forecast.X[step - 1])) >> 8;
            y -= (ageQ8 * (y - forecast.Y[step - 1])) >> 8;
        }

        long distance =
            Fixed.Hypot(x - probe.X, y - probe.Y, probe.Height == 0 ? spread : Fixed.Quadrature(probe.Height, spread));
        long noise = _noise = probe.Model.Expect(probe, distance);
        long scale = noise * Fixed.Quadrature(probe.Width, spread) / probe.Width;
        _scale = scale > SensorModel.Far ? SensorModel.Far : scale < -SensorModel.Far ? -SensorModel.Far : scale;
        _centre = probe.Value;
        return distance;
    }

    public int BinOf(int value) =>
        _probe.Model.IsSmooth ? Quantizer.BinOf(((value - _centre) << 8) / _scale) : value == 0 ? 0 : 1;

    /// <summary>Makes a bin the one that the members below speak of.</summary>
    public void Open(int bin)
    {
        FineBits = 0;
        if (!_probe.Model.IsSmooth)
        {
            _binStart = bin;
            _binLength = 0;
            return;
        }

        int[] edgesQ8 = Quantizer.EdgesQ8;
        _binStart = _centre + ((_scale * edgesQ8[bin]) >> 8);
        _binLength = (_scale * (edgesQ8[bin + 1] - edgesQ8[bin])) >> 8;
        for (long sigmasQ8 = (_binLength << 8) / _noise; sigmasQ8 > _widestBinQ8 && FineBits < MostFineBits; sigmasQ8 >>= 1)
        {
            FineBits++;
        }
    }

    public int PartOf(int value) =>
        FineBits == 0 ? 0 : (int)Fixed.Clamp(((value - _binStart) << FineBits) / _binLength, 0, (1 << FineBits) - 1);

    /// <summary>The middle of a part of the open bin.</summary>
    public int ValueOf(int part) =>
        (int)Fixed.Clamp(
            _binStart + ((_binLength * ((2 * part) + 1)) >> (FineBits + 1)), -Units.ReadingLimit, Units.ReadingLimit);

    private void BuildBinary()
    {
        int[] xs = _forecast.ParticleX, ys = _forecast.ParticleY;
        int ones = 0;
        for (int i = 0; i < xs.Length; i++)
        {
            _probe.Model.Expect(_probe, Fixed.Hypot(xs[i] - _probe.X, ys[i] - _probe.Y, _probe.Height));
            ones += _probe.Value;
        }

        Quantizer.BuildBinary(xs.Length - ones, ones);
    }
}
