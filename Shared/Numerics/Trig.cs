namespace NanoMote.Numerics;

/// <summary>Trigonometry on angles in 65,536ths of a turn, so that any <c>int</c> is an angle and wraps by itself.</summary>
internal static class Trig
{
    public const int Turn = 1 << 16;

    public const int Radian = 10430;

    private const int Quarter = Turn / 4;

    /// <summary>The sine of any angle, within 0.00003.</summary>
    public static int SinQ15(int angle)
    {
        // Fold to a quarter turn either way, then an odd polynomial in x = angle / Quarter.
        int folded = (unchecked(angle + Quarter) & (Turn - 1)) - Quarter;
        long xQ14 = folded > Quarter ? (2 * Quarter) - folded : folded;
        long squareQ28 = xQ14 * xQ14;
        long sumQ24 = 1332807 - ((72698 * squareQ28) >> 28);
        sumQ24 = 10836284 - ((sumQ24 * squareQ28) >> 28);
        sumQ24 = 26353501 - ((sumQ24 * squareQ28) >> 28);
        return (int)(((sumQ24 * xQ14) + (1 << 22)) >> 23);
    }

    /// <summary>The cosine of any angle, within 0.00003.</summary>
    public static int CosQ15(int angle) => SinQ15(unchecked(angle + Quarter));

    /// <summary>
    /// The direction of a vector, from minus to plus half a turn, within 0.001 rad, for components up to 2^40
    /// in size. The zero vector gives 0.
    /// </summary>
    public static int Atan2(long y, long x)
    {
        long across = y < 0 ? -y : y;
        long along = x < 0 ? -x : x;
        if (across == 0)
        {
            return x < 0 ? 2 * Quarter : 0;
        }

        // In the first quadrant the angle is an eighth of a turn plus atan r, where r = (y - x) / (y + x).
        long rQ15 = ((across - along) << 15) / (across + along);
        long squareQ15 = (rQ15 * rQ15) >> 15;
        int angle = (Quarter / 2) + (int)((rQ15 * (10382 - ((squareQ15 * (3011 - ((squareQ15 * 827) >> 15))) >> 15))) >> 15);
        if (x < 0)
        {
            angle = (2 * Quarter) - angle;
        }

        return y < 0 ? -angle : angle;
    }
}
