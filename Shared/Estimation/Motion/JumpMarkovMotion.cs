using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// Constant speed, going straight or turning left or right by a Markov chain, with noise on the heading (Ing 4.5).
/// One table look-up draws both the next manoeuvre and the change of heading.
/// </summary>
internal sealed class JumpMarkovMotion : MotionModel
{
    // A particle's Mode holds its heading in the upper 16 bits, where it wraps by itself, and in the low 8 the middle of its
    // manoeuvre's row in _jumps. An entry of _jumps is the change of both. The upper 7 bits pick one of the steps' directions.
    private const int Headings = 128;
    private const int HeadingShift = 16;
    private const int RowLength = 64;
    private const int Straight = 0;
    private const int Left = 1;
    private const int Right = 2;
    private const int MinSample = 8;
    private const int GoingStraight = (Straight * RowLength) + (RowLength / 2);

    // asin s = s + s^3 / 5, near enough. For s in 4096ths, s (ArcLinear + s^2) / ArcDivisor is that angle.
    private const int ArcLinear = 5 << 24;
    private const int ArcDivisor = (int)((5L << 36) / Trig.Radian);

    private readonly int[] _jumps = new int[3 * RowLength];
    private readonly int[] _along = new int[Headings];
    private readonly int[] _across = new int[Headings];
    private readonly int _speed;
    private readonly long _turnVariance;

    /// <param name="speed">The length of a step.</param>
    /// <param name="turn">The angle of a turn, in <see cref="Trig"/>'s unit.</param>
    /// <param name="headingNoise">The standard deviation that a step adds to the heading, in the same unit.</param>
    /// <param name="keepStraightQ8">The chance that a straight step follows a straight one.</param>
    /// <param name="keepTurningQ8">The chance that a turn is repeated.</param>
    /// <param name="reverseQ8">The chance that a turn is followed by the opposite one.</param>
    public JumpMarkovMotion(int speed, int turn, int headingNoise, int keepStraightQ8, int keepTurningQ8, int reverseQ8)
        : base((long)speed * speed / 2, 0, false)
    {
        _speed = speed;
        for (int heading = 0; heading < Headings; heading++)
        {
            int angle = ((2 * heading) + 1 - Headings) * (Trig.Turn / (2 * Headings));
            _along[heading] = (int)(((long)speed * Trig.CosQ15(angle)) / (1 << 15));
            _across[heading] = (int)(((long)speed * Trig.SinQ15(angle)) / (1 << 15));
        }

        int eitherWay = (256 - keepStraightQ8 + 4) >> 3;
        int again = (keepTurningQ8 + 2) >> 2;
        int back = (int)Fixed.Min((reverseQ8 + 2) >> 2, RowLength - again);

        // Half the mean square of the sideways change of velocity, taking the chance of a turn as that after a straight step.
        long turned = Fixed.Min(speed * (long)turn / Trig.Radian, speed);
        long perturbed = Fixed.Min(speed * (long)headingNoise / Trig.Radian, speed);
        _turnVariance = ((turned * turned * 2 * eitherWay / RowLength) + (perturbed * perturbed)) >> 1;
        FillRow(Straight, eitherWay, eitherWay, turn, headingNoise);
        FillRow(Left, again, back, turn, headingNoise);
        FillRow(Right, back, again, turn, headingNoise);
    }

    public override int Wander => (int)(Fixed.Sqrt(2 * _turnVariance) * (long)Trig.Radian / (_speed + 1L)) + 1;

    public override long Advance(ParticleCloud cloud, SeededRandom random, int timeQ8)
    {
        int[] xs = cloud.X;
        int[] ys = cloud.Y;
        int[] modes = cloud.Mode;
        int[] jumps = _jumps;
        int[] along = _along;
        int[] across = _across;

        // Evenly spread draws, with a stride that varies so that no two particles keep turning alike.
        int draw = random.Next();
        int stride = Lattice.Strides[draw & 15];
        int i = cloud.Count;
        while (i != 0)
        {
            int mode = modes[--i];
            modes[i] = mode = unchecked(mode + jumps[(mode & 255) + ((draw += stride) >> 26)]);
            int heading = (mode >> 25) + (Headings / 2);
            xs[i] += along[heading];
            ys[i] += across[heading];
        }

        return _turnVariance;
    }

    /// <summary>
    /// Looks at a few particles only: the velocity steers no weight, and its own spread dwarfs the sampling error.
    /// </summary>
    public override void MeasureVelocity(ParticleCloud cloud, Estimate moments)
    {
        int[] modes = cloud.Mode;
        int[] negLogs = cloud.NegLogWeight;
        int[] weights = ParticleCloud.Weights;
        int[] along = _along;
        int[] across = _across;
        int min = cloud.MinNegLogWeight;
        long total = 0, sumU = 0, sumV = 0;
        int i = cloud.Count < 4 * MinSample ? cloud.Count / 4 : MinSample + (cloud.Count >> 7);
        while (i != 0)
        {
            int negLog = negLogs[--i] - min;
            if (negLog < ParticleCloud.NegLogLimit)
            {
                long weight = weights[negLog >> ParticleCloud.NegLogShift];
                int heading = (modes[i] >> 25) + (Headings / 2);
                total += weight;
                sumU += weight * along[heading];
                sumV += weight * across[heading];
            }
        }

        if (total != 0)
        {
            long u = moments.U = (int)(sumU / total);
            long v = moments.V = (int)(sumV / total);
            moments.VarVelocity = Fixed.Max(VelocityVariance - (((u * u) + (v * v)) >> 1), _turnVariance);
        }
    }

    public override void ExposeVelocities(ParticleCloud cloud)
    {
        int[] us = cloud.U, vs = cloud.V, modes = cloud.Mode, along = _along, across = _across;
        int i = cloud.Count;
        while (i != 0)
        {
            int heading = (modes[--i] >> 25) + (Headings / 2);
            us[i] = along[heading];
            vs[i] = across[heading];
        }
    }

    /// <summary>
    /// Velocities drawn from a Gaussian have lost the arc that headings lie on. Their plain directions would be less spread than
    /// the headings that the Gaussian was fitted to, so a heading is found from the sideways velocity, as its arcsine.
    /// </summary>
    public override void AdoptVelocities(ParticleCloud cloud)
    {
        int[] us = cloud.U;
        int[] vs = cloud.V;
        int[] modes = cloud.Mode;
        long sumU = 0, sumV = 0;
        int i = cloud.Count;
        while (i != 0)
        {
            sumU += us[--i];
            sumV += vs[i];
        }

        long length = Fixed.Hypot(sumU / cloud.Count, sumV / cloud.Count, 0);
        int mean = Trig.Atan2(sumV, sumU);
        long uQ15 = Trig.CosQ15(mean), vQ15 = Trig.SinQ15(mean);
        long min = HasMeanHeading(length) ? 0 : long.MaxValue;
        long speedQ3 = (8L * _speed) + 1;
        for (i = cloud.Count - 1; i >= 0; i--)
        {
            long sineQ12 = ((uQ15 * vs[i]) - (vQ15 * us[i])) / speedQ3;
            int heading = (uQ15 * us[i]) + (vQ15 * vs[i]) > min && sineQ12 < 2 << 12 && sineQ12 > -2 << 12
                ? mean + (int)(sineQ12 * (ArcLinear + (sineQ12 * sineQ12)) / ArcDivisor)
                : Trig.Atan2(vs[i], us[i]);
            modes[i] = (heading << HeadingShift) + GoingStraight;
        }
    }

    /// <summary>
    /// Draws the sideways velocity alone, and every second particle as the mirror image of the last, which also makes the cloud's
    /// mean exact.
    /// </summary>
    public override void Draw(Gaussian belief, ParticleCloud cloud, SeededRandom random)
    {
        int[] factor = belief.Factor;
        long u = belief.Mean[2], v = belief.Mean[3];
        long length = Fixed.Hypot(u, v, 0);

        // The row of the factor that gives the sine of a heading from the mean.
        long scale = ((length * _speed) >> 12) + 1;
        long s0Q12 = ((u * factor[12]) - (v * factor[8])) / scale;
        long s1Q12 = ((u * factor[13]) - (v * factor[9])) / scale;
        long s2Q12 = Fixed.Hypot(((u * factor[14]) - (v * factor[10])) / length, u * factor[15] / length, 0) * length / scale;
        if (!HasMeanHeading(length) || Fixed.Abs(s0Q12) + Fixed.Abs(s1Q12) + s2Q12 > 2 << 12)
        {
            base.Draw(belief, cloud, random);
            return;
        }

        long x0 = factor[0], x1 = factor[1], y0 = factor[4], y1 = factor[5];
        int x = belief.Mean[0], y = belief.Mean[1], mode = (Trig.Atan2(v, u) << HeadingShift) + GoingStraight;
        int first = random.Next(), second = random.Next(), third = random.Next();
        int[] xs = cloud.X, ys = cloud.Y, modes = cloud.Mode, normalQ12 = Normal.QuantilesQ12;
        xs[0] = x;
        ys[0] = y;
        modes[0] = mode;
        int i = cloud.Count;
        while (i > 1)
        {
            long n0 = normalQ12[(unchecked(first += Lattice.First) >> 24) + 128];
            long n1 = normalQ12[(unchecked(second += Lattice.Second) >> 24) + 128];
            long sineQ12 =
                ((s0Q12 * n0) + (s1Q12 * n1) + (s2Q12 * normalQ12[(unchecked(third += Lattice.Third) >> 24) + 128])) >> 12;
            int turn = (int)(sineQ12 * (ArcLinear + (sineQ12 * sineQ12)) / ArcDivisor) << HeadingShift;
            int dx = (int)(((x0 * n0) + (x1 * n1)) >> 12);
            int dy = (int)(((y0 * n0) + (y1 * n1)) >> 12);
            xs[--i] = x + dx;
            ys[i] = y + dy;
            modes[i] = unchecked(mode + turn);
            xs[--i] = x - dx;
            ys[i] = y - dy;
            modes[i] = unchecked(mode - turn);
        }
    }

    /// <summary>
    /// Whether a mean velocity of this length has a direction to speak of: not if the headings spread over more than a radian.
    /// </summary>
    private bool HasMeanHeading(long length) => 10 * length > 7L * _speed;

    private void FillRow(int manoeuvre, int lefts, int rights, int turn, int noise)
    {
        int start = manoeuvre * RowLength;
        Fill(start, rights, Right - manoeuvre, -turn, noise);
        Fill(start + rights, RowLength - lefts - rights, Straight - manoeuvre, 0, noise);
        Fill(start + RowLength - lefts, lefts, Left - manoeuvre, turn, noise);
    }

    private void Fill(int start, int count, int rowsOn, int turn, long noise)
    {
        for (int k = 0; k < count; k++)
        {
            int change = turn + (int)((noise * Normal.QuantilesQ12[((2 * k) + 1) * 128 / count]) >> 12);
            _jumps[start + k] = unchecked((change << HeadingShift) + (rowsOn * RowLength));
        }
    }
}
