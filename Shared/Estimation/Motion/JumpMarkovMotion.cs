using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// Constant speed, going straight or turning left or right by a Markov chain, with noise on the heading (Ing 4.5).
/// One table look-up draws both the next manoeuvre and the change of heading.
/// </summary>
internal sealed class JumpMarkovMotion : MotionModel
{
    // A particle's Mode holds its heading in the low 8 bits, a spare bit for the carry, and above them the
    // middle of its manoeuvre's row in _jumps. An entry of _jumps has the same form, with a change of heading.
    private const int Headings = 256;
    private const int RowShift = 9;
    private const int RowLength = 64;
    private const int Straight = 0;
    private const int Left = 1;
    private const int Right = 2;
    private const int LeastSample = 8;

    private readonly int[] _jumps = new int[3 * RowLength];
    private readonly int[] _along = new int[Headings];
    private readonly int[] _across = new int[Headings];
    private readonly int _turn;
    private readonly int _headingNoise;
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
        _turn = turn;
        _headingNoise = headingNoise;
        for (int heading = 0; heading < Headings; heading++)
        {
            _along[heading] = (int)(((long)speed * Trig.CosQ15(heading << 8)) / (1 << 15));
            _across[heading] = (int)(((long)speed * Trig.SinQ15(heading << 8)) / (1 << 15));
        }

        int eitherWay = (256 - keepStraightQ8 + 4) >> 3;
        int again = (keepTurningQ8 + 2) >> 2;
        int back = (int)Fixed.Min((reverseQ8 + 2) >> 2, RowLength - again);

        // Half the mean square of the sideways change of velocity, taking the chance of a turn as that after a straight step.
        long turned = Fixed.Min(speed * (long)turn / Trig.Radian, speed);
        long shaken = Fixed.Min(speed * (long)headingNoise / Trig.Radian, speed);
        _turnVariance = ((turned * turned * 2 * eitherWay / RowLength) + (shaken * shaken)) >> 1;
        FillRow(Straight, eitherWay, eitherWay);
        FillRow(Left, again, back);
        FillRow(Right, back, again);
    }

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
            mode = (mode & (Headings - 1)) + jumps[(mode >> RowShift) + (unchecked(draw += stride) >> 26)];
            modes[i] = mode;
            int heading = mode & (Headings - 1);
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
        int[] costs = cloud.Cost;
        int[] weights = ParticleCloud.Weights;
        int[] along = _along;
        int[] across = _across;
        int least = cloud.LeastCost;
        long total = 0, sumU = 0, sumV = 0;
        int i = cloud.Count < 4 * LeastSample ? cloud.Count / 4 : LeastSample + (cloud.Count >> 5);
        while (i != 0)
        {
            int cost = costs[--i] - least;
            if (cost < ParticleCloud.CostLimit)
            {
                long weight = weights[cost >> ParticleCloud.CostShift];
                int heading = modes[i] & (Headings - 1);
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
        for (int i = 0; i < cloud.Count; i++)
        {
            int heading = cloud.Mode[i] & (Headings - 1);
            cloud.U[i] = _along[heading];
            cloud.V[i] = _across[heading];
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

        // Headings that are spread over more than about a radian have no mean to speak of.
        const int Start = (RowLength / 2) << RowShift;
        long speed = _along[0];
        int mean = ((Trig.Atan2(sumV, sumU) + 128) >> 8) & (Headings - 1);
        long u = _along[mean], v = _across[mean];
        long least = 10 * Fixed.Hypot(sumU / cloud.Count, sumV / cloud.Count, 0) > 7 * speed ? 0 : long.MaxValue;
        long square = ((speed * speed) >> 8) + 1;
        for (i = 0; i < us.Length; i++)
        {
            // asin s = s + s^3 / 5, near enough, and a radian is 40.74 headings.
            long sineQ8 = ((u * vs[i]) - (v * us[i])) / square;
            modes[i] = Start + ((Headings - 1) & ((u * us[i]) + (v * vs[i]) > least && sineQ8 < 512 && sineQ8 > -512
                ? mean + (int)(((sineQ8 * (327680 + (sineQ8 * sineQ8)) * 8343) + (1L << 33)) >> 34)
                : (Trig.Atan2(vs[i], us[i]) + 128) >> 8));
        }
    }

    private void FillRow(int manoeuvre, int lefts, int rights)
    {
        int start = manoeuvre * RowLength;
        Fill(start, rights, Right, -_turn);
        Fill(start + rights, RowLength - lefts - rights, Straight, 0);
        Fill(start + RowLength - lefts, lefts, Left, _turn);
    }

    private void Fill(int start, int count, int next, int turn)
    {
        for (int k = 0; k < count; k++)
        {
            int noise = (int)(((long)_headingNoise * Normal.QuantilesQ12[((2 * k) + 1) * 128 / count]) >> 12);
            int change = ((turn + noise + 128) >> 8) & (Headings - 1);
            _jumps[start + k] = change + (((next * RowLength) + (RowLength / 2)) << RowShift);
        }
    }
}
