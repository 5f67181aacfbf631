using NanoMote.Il.Metering;

namespace NanoMote.HostTests.Il;

public class MeterTests(MeteredSamples samples) : IClassFixture<MeteredSamples>
{
    [Theory]
    [InlineData("Twice", 3, 6, 4)]
    [InlineData("Sum", 0, 0, 10)]
    [InlineData("Sum", 100, 4950, 10 + 100 * 11)]
    [InlineData("Quad", 3, 12, 4 + 2 * 4)]
    [InlineData("Pick", 2, 8, 4)]
    [InlineData("Pick", 7, 7, 5)]
    public void A_call_counts_the_instructions_on_its_path_and_keeps_its_result(string method, int x, int result, long count)
    {
        Assert.Equal(count, Rise(() => Meter.Instructions, () => Assert.Equal(result, samples.Call(method, x))));
    }

    [Fact]
    public void Managed_code_in_the_core_library_is_counted()
    {
        Assert.Equal(5 + 7, Rise(() => Meter.Instructions, () => samples.Call("Copy", new int[2])));
    }

    [Fact]
    public void Objects_arrays_boxes_and_string_literals_count_as_allocations()
    {
        Assert.Equal(4, Rise(() => Meter.Allocations, () => samples.Call("Allocate", 1)));
    }

    [Fact]
    public void A_static_constructor_and_its_callees_count_for_nothing()
    {
        (long instructions, long allocations, long calls) = (Meter.Instructions, Meter.Allocations, Meter.Calls("Sample.Sum"));

        Assert.Equal(4953, samples.Call("ReadLate", 0));

        Assert.Equal((instructions + 2, allocations, calls), (Meter.Instructions, Meter.Allocations, Meter.Calls("Sample.Sum")));
    }

    [Fact]
    public void An_inclusive_total_holds_the_callees()
    {
        Assert.Equal(12, Rise(() => Meter.Inclusive("Sample.Quad"), () => samples.Call("Quad", 1)));
        Assert.Equal(8, Rise(() => Meter.Inclusive("Sample.Twice"), () => samples.Call("Quad", 1)));
        Assert.Equal(2, Rise(() => Meter.Calls("Sample.Twice"), () => samples.Call("Quad", 1)));
    }

    [Fact]
    public void Recursion_is_counted_once()
    {
        Assert.Equal(3 * 7 + 4, Rise(() => Meter.Inclusive("Sample.Down"), () => samples.Call("Down", 3)));
    }

    [Fact]
    public void An_exception_closes_the_method_that_it_leaves()
    {
        MeteredMethod fail = Meter.Method("Sample.Fail");

        Assert.Equal(2, Rise(() => fail.Inclusive, () => Assert.Equal(-1, samples.Call("Recover", 0))));
    }

    [Fact]
    public void A_port_sees_the_instructions_up_to_its_call()
    {
        using var port = new ReadingPort();
        long before = Meter.Instructions;

        samples.Call("Notify", port);

        Assert.Equal((before + 2, before + 4), (port.Seen, Meter.Instructions));
    }

    [Fact]
    public void The_difference_of_two_profiles_lists_what_ran_between_them()
    {
        samples.Call("Sum", 5);
        samples.Call("Quad", 1);
        Profile before = Meter.Profile();

        samples.Call("Quad", 1);

        Profile once = Meter.Profile().Since(before);
        Assert.Equal([new("Sample.Twice", 2, 8), new ProfileRow("Sample.Quad", 1, 4)], once.Rows);
    }

    [Fact]
    public void Threads_keep_separate_counts()
    {
        long[] totals = new long[4];
        List<Thread> threads = [.. Enumerable.Range(0, totals.Length).Select(i => new Thread(() =>
        {
            samples.Call("Sum", i * 1_000_000);
            totals[i] = Meter.Instructions;
        }))];

        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());

        Assert.Equal([10, 11_000_010, 22_000_010, 33_000_010], totals);
    }

    private static long Rise(Func<long> total, Action work)
    {
        long before = total();
        work();
        return total() - before;
    }

    private sealed class ReadingPort : IDisposable
    {
        public long Seen { get; private set; }

        public void Dispose() => Seen = Meter.Instructions;
    }
}
