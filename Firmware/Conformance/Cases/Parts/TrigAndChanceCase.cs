using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>Angles over two turns and at the ends of <c>int</c>, the normal tail, and seeds of either sign.</summary>
internal sealed class TrigAndChanceCase() : Case("numerics/trig-and-chance")
{
    private readonly SeededRandom _random = new(int.MinValue);
    private int _wrongAngles;
    private int _wrongTails;

    public override void Run()
    {
        Try(int.MinValue);
        Try(int.MaxValue);
        for (int angle = -Trig.Turn; angle <= Trig.Turn; angle += 512)
        {
            Try(angle);
            Try(angle + (_random.Next() >> 23));
            Try(_random.Next());
        }

        Add(Trig.Atan2(0, 0));
        Add(Normal.QuantilesQ12);
    }

    protected override void Check()
    {
        Expect(_wrongAngles == 0, "Atan2 to undo the sine and cosine");
        Expect(_wrongTails == 0, "opposite tails to add up to 1");
    }

    private void Try(int value)
    {
        long sinQ15 = Trig.SinQ15(value);
        long cosQ15 = Trig.CosQ15(value);
        int angle = Trig.Atan2(sinQ15 << 25, cosQ15 << 25);
        _wrongAngles += Fixed.Abs(((angle - value) << 16) >> 16) <= 16 ? 0 : 1;
        _wrongTails += Fixed.Abs(Normal.TailQ24(value >> 1) + Normal.TailQ24(-(value >> 1)) - (1 << 24)) <= 32 ? 0 : 1;
        Add(sinQ15);
        Add(cosQ15);
        Add(angle);
        Add(Normal.TailQ24(value));

        _random.Reseed(value);
        Add(_random.Below(1L << 38));
        Add(_random.NextNormalQ12());
        Add(_random.NextStream());
    }
}
