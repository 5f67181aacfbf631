using System.Runtime.Loader;
using NanoMote.Il.Heap;

namespace NanoMote.HostTests.Il;

public class HeapSizeTests(MeteredSamples samples) : IClassFixture<MeteredSamples>
{
    // A header, four fields of its own and one inherited.
    private const int HolderBytes = 6 * 12;

    [Fact]
    public void An_object_takes_a_block_and_one_more_for_each_field()
    {
        Assert.Equal(HolderBytes, Holding(null).ObjectBytes);
    }

    [Theory]
    [InlineData(typeof(byte), 0, 24)]
    [InlineData(typeof(byte), 4, 24)]
    [InlineData(typeof(bool), 5, 36)]
    [InlineData(typeof(byte), 250, 276)]
    [InlineData(typeof(int), 64, 276)]
    [InlineData(typeof(DayOfWeek), 64, 276)]
    [InlineData(typeof(long), 64, 540)]
    [InlineData(typeof(object), 3, 60)]
    public void An_array_is_counted_once_and_in_whole_blocks(Type element, int length, int bytes)
    {
        Assert.Equal(HolderBytes + bytes, Holding(Array.CreateInstance(element, length)).ObjectBytes);
    }

    [Fact]
    public void The_walk_goes_through_arrays_and_stops_at_desktop_objects()
    {
        object?[] held = [new int[1], samples.Call("Build", null), new List<int>(1000)];

        Assert.Equal(HolderBytes + 60 + 24 + HolderBytes, Holding(held).ObjectBytes);
    }

    [Fact]
    public void Static_fields_and_tables_of_referenced_assemblies_are_in_the_total()
    {
        HeapSize size = Holding(null);

        // Three fields, an int[10] and a byte[5].
        Assert.Equal(3 * 12 + 60 + 36, size.StaticBytes);
        Assert.Equal(HolderBytes + size.StaticBytes, size.TotalBytes);
        Assert.Equal(564, size.AssemblyBytes);
    }

    [Fact]
    public void Metering_does_not_change_a_size()
    {
        var context = new AssemblyLoadContext("Unmetered");
        context.LoadFromAssemblyPath(Path.Combine(samples.Folder, "SampleLibrary.dll"));
        Type holder = context.LoadFromAssemblyPath(Path.Combine(samples.Folder, "Sample.dll")).GetType("Holder")!;

        Assert.Equal(Holding(new int[9]), HeapSize.Of(Activator.CreateInstance(holder, new int[9])!));
    }

    [Fact]
    public void A_desktop_root_is_refused()
    {
        Assert.Throws<ArgumentException>(() => HeapSize.Of(this));
    }

    private HeapSize Holding(object? held) => HeapSize.Of(samples.Call("Build", held)!);
}
