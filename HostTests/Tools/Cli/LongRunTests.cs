using NanoMote.Cli;
using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Cli;

/// <summary>The commands that share their runs out over the cores.</summary>
public sealed class LongRunTests
{
    [Theory]
    [InlineData("simulate range-field --runs 100000")]
    [InlineData("cost range-field --runs 10000")]
    [InlineData("reproduce locate-network --runs 100000")]
    [InlineData("reproduce lim-5.1 --runs 100000")]
    [InlineData("reproduce lim-start --runs 100000")]
    public async Task An_interrupted_command_says_so_and_prints_no_figures(string command)
    {
        using StringWriter output = new(), error = new();
        using CancellationTokenSource interrupt = new(millisecondsDelay: 300);

        int status = await CommandLine.RunAsync(command.Split(' '), new Terminal(output, error), interrupt.Token);

        Assert.Equal((CommandLine.Interrupted, "", "nanomote: stopped."), (status, output.ToString(), error.ToString().Trim()));
    }

    [Fact]
    public void Each_run_is_reported_once_and_keeps_its_place()
    {
        int reported = 0;

        int[] squares = MonteCarlo.Each(500, run => run * run, () => Interlocked.Increment(ref reported), CancellationToken.None);

        Assert.Equal(Enumerable.Range(0, 500).Select(run => run * run), squares);
        Assert.Equal(500, reported);
    }

    [Fact]
    public void Of_several_faults_the_first_runs_is_thrown() => Assert.Equal("7", Assert.Throws<InputException>(
        () => MonteCarlo.Each(500, run => run < 7 ? run : throw new InputException($"{run}"), null, default)).Message);
}
