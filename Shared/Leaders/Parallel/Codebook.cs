using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// The bins and Huffman code for one sensor's readings in a vector. The particles' histogram at the middle step gives their
/// shape; the forecast for each step gives their centre and width. A bin that is wide beside the sensor's noise is halved, and
/// halved again, by plain bits after its codeword. Noise of half the cloud's spread or more blurs any histogram to nearly a
/// normal one, so all such weak sensors share one code.
/// </summary>
internal sealed class Codebook
{
    // A limit of the frame format.
    private const int MaxFineBits = 12;

    // One over the root of 12: a bin's standard deviation over its width.
    private const int BinSigmaQ8 = 74;

    /// <summary>The bins and code of the sensor of the last <see cref="Build"/>.</summary>
    public HistogramQuantizer Quantizer;

    /// <summary>After <see cref="Open"/>: how many plain bits follow the bin's codeword.</summary>
    public int FineBits;

    /// <summary>The standard deviation, as a distance, that a part of the open bin adds to a reading.</summary>
    public int Slack;

    private readonly HistogramQuantizer _histogram;
    private readonly HistogramQuantizer _normal;
    private readonly Forecast _forecast;
    private readonly SensorTable _sensors;
    private readonly int[] _expectedQ8;
    private readonly ReadingSet _probes;
    private readonly Measurement _probe;
    private readonly int _widestBinQ8;

    // In the step last centred on: the expected reading, and how it changes over one standard deviation of the noise and of
    // noise and cloud together. Both changes are negative for a reading that falls with distance.
    private long _centre;
    private long _noise;
    private long _scale;

    private bool _isSmooth;
    private int _widestPartQ8;

    // Whether the expected reading is linear in time. If so, what it is at the middle step, and its change in a step.
    private bool _isLinear;
    private long _middleCentre;
    private long _slope;

    // The open bin's first value, and how far it runs.
    private long _binStart;
    private long _binLength;

    public Codebook(Forecast forecast, SensorTable sensors, ExchangeConfig config)
    {
        Quantizer = _histogram = new HistogramQuantizer(config.Bins, config.LloydMax);
        _normal = new HistogramQuantizer(config.Bins, config.LloydMax);
        _normal.BuildNormal();
        _forecast = forecast;
        _sensors = sensors;
        _expectedQ8 = new int[forecast.ParticleX.Length];
        _probes = new ReadingSet(1, sensors.Models[0]);
        _probe = _probes.Items[0];
        _widestBinQ8 = config.WidestBinQ8;
    }

    /// <summary>Builds a sensor's code. The radius is the distance of the active set's furthest sensor.</summary>
    public void Build(int sensor, long radius)
    {
        _probes.Put(0, _sensors, sensor, 0, 0);
        Forecast forecast = _forecast;
        int middle = forecast.Middle;
        long distance = Expect(middle, 0);
        long width = _probe.Innovation.Width;
        _isSmooth = _probe.Model.IsSmooth;
        _binLength = long.MinValue;
        bool isWeak = _isSmooth && 2 * width >= forecast.Spread[middle];
        Quantizer = isWeak ? _normal : _histogram;

        // The nearest sensors tell the most, so a bit is best spent on them.
        _widestPartQ8 = 2 * distance < radius ? _widestBinQ8 >> 1 : _widestBinQ8;

        // A path of length L bows L^2 / (8 d) from a straight line, as seen from a distance d.
        _isLinear = isWeak && middle > 2 && forecast.Travel * forecast.Travel / (8 * distance) < width;
        if (_isLinear)
        {
            long centre = _middleCentre = _centre, noise = _noise, scale = _scale;
            Expect(1, 0);
            _slope = (centre - _centre) / (middle - 1);
            _noise = noise;
            _scale = scale;
            _probe.Innovation.Width = width;
        }
        else if (!_isSmooth)
        {
            BuildBinary();
        }
        else if (!isWeak)
        {
            BuildSmooth(distance);
        }
    }

    /// <summary>Centres the bins on the reading expected so long before the end of a step, counted from 1.</summary>
    public void Centre(int step, long ageQ8)
    {
        if (_isLinear)
        {
            _centre = _middleCentre + ((_slope * (((step - _forecast.Middle) << 8) - ageQ8)) >> 8);
        }
        else
        {
            Expect(step, ageQ8);
        }
    }

    public int BinOf(int value) => _isSmooth ? Quantizer.BinOf(((value - _centre) << 8) / _scale) : value == 0 ? 0 : 1;

    /// <summary>Makes a bin the one that <see cref="FineBits"/>, <see cref="Slack"/> and the methods below speak of.</summary>
    public void Open(int bin)
    {
        if (!_isSmooth)
        {
            _binStart = bin;
            _binLength = FineBits = Slack = 0;
            return;
        }

        int[] edgesQ8 = Quantizer.EdgesQ8;
        int edgeQ8 = edgesQ8[bin];
        _binStart = _centre + ((_scale * edgeQ8) >> 8);
        long length = (_scale * (edgesQ8[bin + 1] - edgeQ8)) >> 8;
        if (_isLinear && length == _binLength)
        {
            return;
        }

        _binLength = length;
        int fineBits = 0;
        for (long sigmasQ8 = (length << 8) / _noise; sigmasQ8 > _widestPartQ8 && fineBits < MaxFineBits; sigmasQ8 >>= 1)
        {
            fineBits++;
        }

        FineBits = fineBits;
        Slack = (int)Fixed.Min((((length * BinSigmaQ8 / _noise) >> fineBits) * _probe.Innovation.Width) >> 8, Units.Span);
    }

    public int PartOf(int value) => (int)Fixed.Clamp(((value - _binStart) << FineBits) / _binLength, 0, (1 << FineBits) - 1);

    /// <summary>The middle of a part of the open bin.</summary>
    public int ValueOf(int part) =>
        (int)Fixed.Clamp(
            _binStart + ((_binLength * ((2 * part) + 1)) >> (FineBits + 1)), -Units.ReadingLimit, Units.ReadingLimit);

    /// <summary>As <see cref="Centre"/>, by the sensor's model. Gives the distance expected.</summary>
    private long Expect(int step, long ageQ8)
    {
        Forecast forecast = _forecast;
        Measurement probe = _probe;
        long x = forecast.X[step], y = forecast.Y[step], spread = forecast.Spread[step];
        if (ageQ8 != 0)
        {
            x -= (ageQ8 * (x - forecast.X[step - 1])) >> 8;
            y -= (ageQ8 * (y - forecast.Y[step - 1])) >> 8;
        }

        long distance =
            Fixed.Hypot(x - probe.X, y - probe.Y, probe.Height == 0 ? spread : Fixed.Quadrature(probe.Height, spread));
        long noise = _noise = probe.Model.Expect(probe, distance);
        long width = probe.Innovation.Width;
        long scale = noise * Fixed.Quadrature(width, spread) / width;
        _scale = scale > SensorModel.Far ? SensorModel.Far : scale < -SensorModel.Far ? -SensorModel.Far : scale;
        _centre = probe.Value;
        return distance;
    }

    private void BuildSmooth(long distance)
    {
        Forecast forecast = _forecast;
        int step = forecast.Middle;
        int[] xs = forecast.ParticleX, ys = forecast.ParticleY, expectedQ8 = _expectedQ8;
        int x = _probe.X, y = _probe.Y;
        long height = _probe.Height;

        // Seen from afar, a particle's distance differs from the cloud's by its offset along the line of sight.
        long sigma = Fixed.Quadrature(_probe.Innovation.Width, forecast.Spread[step]);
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

        Quantizer.Build(expectedQ8, xs.Length, (int)((_probe.Innovation.Width << 8) / sigma));
    }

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
