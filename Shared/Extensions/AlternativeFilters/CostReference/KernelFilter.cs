using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>
/// The cost-reference filter of type I (Vemula 4.3.1): there is no risk, and particles are drawn from smoothing kernels that have
/// a part of the cloud's covariance. The initial process noise is added, or they would shrink with the cloud to nothing.
/// </summary>
internal sealed class KernelFilter : CostReferenceFilter
{
    private const int Size = Gaussian.Size;

    private readonly GaussianFit _fit = new();
    private readonly Gaussian _shape = new();
    private readonly long _bandwidthQ12;

    public KernelFilter(FilterSetup setup)
        : base(setup)
    {
        // The usual rule in four dimensions: h = (2 / 3N)^(1/8).
        _bandwidthQ12 = Fixed.Exp(1 << 12, -Fixed.LnQ16(3 * Cloud.Count / 2) / 8);
    }

    protected override void Select()
    {
        _fit.Run(Cloud, Moments, Spread, Fixed.Sqrt(Moments.VarVelocity), _shape);
        Resample();
    }

    protected override void Move(ReadingSet readings)
    {
        Unknowns.Renew(Cloud, Random);
        int[] f = _shape.Factor;
        for (int at = 0; at < Size * Size; at++)
        {
            f[at] = (int)((_bandwidthQ12 * f[at]) >> 12);
        }

        f[10] = (int)Fixed.Hypot(f[10], FirstNoise, 0);
        f[15] = (int)Fixed.Hypot(f[15], FirstNoise, 0);
        int[] normalQ12 = Normal.QuantilesQ12;
        for (int i = 0; i < Cloud.Count; i++)
        {
            // state += F n
            int bits = Random.Next();
            long n0 = normalQ12[bits & 255], n1 = normalQ12[(bits >> 8) & 255];
            long n2 = normalQ12[(bits >> 16) & 255], n3 = normalQ12[(bits >> 24) & 255];
            Cloud.X[i] += (int)((f[0] * n0) >> 12);
            Cloud.Y[i] += (int)(((f[4] * n0) + (f[5] * n1)) >> 12);
            Accelerate(i, ((f[8] * n0) + (f[9] * n1) + (f[10] * n2)) >> 12,
                ((f[12] * n0) + (f[13] * n1) + (f[14] * n2) + (f[15] * n3)) >> 12);
        }
    }
}
