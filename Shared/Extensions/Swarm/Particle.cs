using NanoMote.Numerics;

namespace NanoMote.Swarm;

/// <summary>
/// The hypothesis that the target is at this mote, with a weight for each of eight headings (Ing 5.3.3). Weight flows in from
/// the neighbours' posts, and is multiplied by the likelihood of the readings around.
/// </summary>
internal sealed class Particle(SwarmConfig config)
{
    /// <summary>Each heading's cosine, anticlockwise from the x axis. Its sine is <see cref="Sine"/> entries on.</summary>
    public static readonly int[] CosQ8 = { 256, 181, 0, -181, -256, -181, 0, 181, 256, 181, 0, -181, -256, -181 };

    public const int Sine = 6;

    private const int Headings = SwarmConfig.Headings;
    private const int Ln2Q16 = 45426;

    // Weight that flows in is held with so many more bits than a post's mantissas have.
    private const int FlowBits = 16;

    // A weight with a smaller exponent is under about a thousandth of the last step's total, and is dropped. That is the
    // resampling: such a particle is not passed on.
    private const int MinExponent = -20;

    private readonly SwarmConfig _config = config;
    private readonly ScaledSums _inflow = new(Headings);
    private readonly long[] _prior = new long[Headings];

    // The weights are _prior times 2 to this power.
    private long _exponentQ16;

    /// <summary>Forgets the weight that has flowed in.</summary>
    public void ClearInflow() => _inflow.Clear();

    /// <summary>
    /// Takes this mote's part of a post's weights: for each heading, (1 - r^2 / scatter^2)^4, where r is the distance from
    /// the end of that heading's stride.
    /// </summary>
    public void AddInflow(Post post)
    {
        SwarmConfig config = _config;
        long dx = config.X - post.X;
        long dy = config.Y - post.Y;
        long stride = config.Stride;
        long scatter = config.Scatter;
        if ((dx * dx) + (dy * dy) >= (stride + scatter) * (stride + scatter))
        {
            return;
        }

        int shift = _inflow.Align(post.Exponent - FlowBits);
        long[] sums = _inflow.Values;
        int[] cos = CosQ8;
        long limit = scatter * scatter;
        for (int heading = 0; heading < Headings; heading++)
        {
            long x = dx - ((stride * cos[heading]) >> 8);
            long y = dy - ((stride * cos[heading + Sine]) >> 8);
            long nearQ12 = ((limit - (x * x) - (y * y)) << 12) / limit;
            if (nearQ12 > 0)
            {
                nearQ12 *= nearQ12;
                sums[heading] += (((nearQ12 * nearQ12) >> (48 - FlowBits)) * post.Mantissas[heading]) >> shift;
            }
        }
    }

    /// <summary>Makes the step's prior from what has flowed in, normalised as the call says. False if there is none.</summary>
    public bool TryBegin(Call call)
    {
        long[] sums = _inflow.Values;
        long turnQ8 = _config.TurnQ8;
        long total = 0;
        for (int heading = 0; heading < Headings; heading++)
        {
            long turnedQ8 = ((sums[(heading + 1) & 7] + sums[(heading + 7) & 7] - (2 * sums[heading])) * turnQ8)
                + (sums[heading] << 8);
            total += _prior[heading] = (call.IsFresh ? 1 << FlowBits : turnedQ8 >> 8) * _config.Share;
        }

        // Either way the priors add up to about 1. A fresh disc's shares add up to some 2^5, for each of 2^3 headings.
        int exponent = call.IsFresh ? -FlowBits - 5 - 3 : _inflow.Exponent - call.Exponent;
        _exponentQ16 = (long)(exponent - SwarmConfig.ShareBits) << 16;
        return total > 0;
    }

    /// <summary>
    /// Multiplies the weights by a reading's likelihood here over that at the call's centre. The divisor is the same for
    /// every particle, and it makes most factors 1, so that a lost reading seldom favours one particle over another.
    /// </summary>
    public void Weigh(Post reading, Call call)
    {
        SwarmConfig config = _config;
        int x = reading.X;
        int y = reading.Y;
        _exponentQ16 += (config.SightQ8(x - config.X, y - config.Y) - config.SightQ8(x - call.X, y - call.Y))
            * (reading.Type == Post.Detected ? config.DetectedQ8 : config.SilentQ8);
    }

    /// <summary>Puts the weights into a post. False if they are too small to matter.</summary>
    public bool TryFinish(Post post)
    {
        long factorQ12 = Fixed.Exp(1 << 12, (int)(((_exponentQ16 & 0xFFFF) * Ln2Q16) >> 16));
        long max = 0;
        for (int heading = 0; heading < Headings; heading++)
        {
            max = Fixed.Max(max, _prior[heading] * factorQ12);
        }

        int shift = 0;
        while (max >> shift > 255)
        {
            shift++;
        }

        for (int heading = 0; heading < Headings; heading++)
        {
            post.Mantissas[heading] = (int)((_prior[heading] * factorQ12) >> shift);
        }

        long exponent = (_exponentQ16 >> 16) - 12 + shift;
        post.Type = Post.Weights;
        post.Exponent = (int)Fixed.Clamp(exponent, -Post.MaxExponent, Post.MaxExponent);
        return exponent >= MinExponent;
    }
}
