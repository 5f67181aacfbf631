using NanoMote.Fuzz;
using NanoMote.HostTests.Deployments;

namespace NanoMote.HostTests.Fuzz;

public sealed class FuzzTargetTests
{
    public static TheoryData<string> Targets => [.. FuzzTarget.All.Keys];

    public static TheoryData<string> Findings =>
        [.. Directory.GetFiles(Checkout.PathOf("HostTests/Tools/Fuzz/Findings")).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Targets))]
    public void The_inputs_that_fuzzing_starts_from_are_accepted(string name)
    {
        FuzzTarget target = FuzzTarget.All[name];
        byte[][] corpus = [.. target.Corpus()];

        Assert.NotEmpty(corpus);
        Assert.All(corpus, input => Assert.True(target.Run(input), Convert.ToHexString(input)));
    }

    /// <summary>A file's name starts with its target. An overflow shows only in the checked build.</summary>
    [Theory(Timeout = 120_000)]
    [MemberData(nameof(Findings))]
    public async Task An_input_that_once_found_a_fault_neither_throws_nor_hangs(string file)
    {
        byte[] input = await File.ReadAllBytesAsync(Checkout.PathOf($"HostTests/Tools/Fuzz/Findings/{file}"));

        Assert.Null(await Record.ExceptionAsync(() => Task.Run(() => FuzzTarget.All[file.Split('-')[0]].Run(input))));
    }
}
