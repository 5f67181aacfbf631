using CsCheck;
using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.HostTests.Motes;

public class ReplayGuardTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(-10)]
    [InlineData(int.MaxValue - 10)]
    public void Frames_may_come_out_of_order_within_32_counters_even_where_those_wrap(int first)
    {
        ReplayGuard guard = new(1);

        Assert.True(Admit(guard, 1, first + 40, 5));
        Assert.True(Admit(guard, 1, first + 9, 5));
        Assert.False(Admit(guard, 1, first + 9, 5));
        Assert.False(Admit(guard, 1, first + 8, 5));
        Assert.True(Admit(guard, 1, first + 41, 5));
        Assert.False(Admit(guard, 1, first + 40, 5));
    }

    [Fact]
    public void A_forgotten_mote_is_heard_again_from_the_next_step()
    {
        ReplayGuard guard = new(1);
        Assert.True(Admit(guard, 1, 0, 5));
        Assert.True(Admit(guard, 2, 0, 5));

        Assert.False(Admit(guard, 1, 1, 5));
        Assert.True(Admit(guard, 1, 2, 6));
    }

    [Fact]
    public void No_frame_is_let_in_twice_however_small_the_table()
    {
        // Each sender's counter rises, and the step that a frame is about may lag by two.
        Gen<(int Source, int Lag, int Repeat)[]> traffic = Gen.Select(Gen.Int[0, 5], Gen.Int[0, 2], Gen.Int[0, 20]).Array[200];
        for (ulong seed = 1; seed <= 50; seed++)
        {
            Gen.Select(Gen.Int[1, 6], traffic).Sample(
                (places, frames) =>
                {
                    ReplayGuard guard = new(places);
                    HashSet<int> admitted = [];
                    for (int i = 0; i < frames.Length; i++)
                    {
                        foreach (int k in new[] { i, Math.Max(i - frames[i].Repeat, 0) })
                        {
                            Assert.True(!Admit(guard, frames[k].Source, k, (k / 4) - frames[k].Lag) || admitted.Add(k));
                        }
                    }

                    Assert.InRange(admitted.Count, places == 6 ? frames.Length : 1, frames.Length);
                },
                seed: new PCG(1, 0x9E3779B97F4A7C15 * seed).ToString(), iter: 1, threads: 1);
        }
    }

    private static bool Admit(ReplayGuard guard, int source, int counter, int step)
    {
        FrameHeader frame = new() { Source = source, Counter = counter, Step = step };
        if (!guard.IsNew(frame))
        {
            return false;
        }

        guard.Remember(frame);
        return true;
    }
}
