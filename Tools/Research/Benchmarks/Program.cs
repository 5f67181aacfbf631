using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using NanoMote.Benchmarks;

switch (args)
{
    case ["instructions"]:
        InstructionComparison.Print(Console.Out, 100);
        return 0;
    case ["instructions", string count] when int.TryParse(count, out int runs) && runs > 0:
        InstructionComparison.Print(Console.Out, runs);
        return 0;
    case ["simulator"]:
        SimulatorComparison.Print(Console.Out, 100);
        return 0;
    case ["timings"]:
        IConfig config = DefaultConfig.Instance
            .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"));
        return BenchmarkRunner.Run<FilterTimings>(config).Reports is [_, ..] reports && reports.All(run => run.Success) ? 0 : 1;
    default:
        Console.Error.WriteLine("Give one of:");
        Console.Error.WriteLine("  instructions [RUNS]  Errors and IL instructions of the motes' filter and a textbook one.");
        Console.Error.WriteLine("  timings              Their times on this computer.");
        Console.Error.WriteLine("  simulator            The CPU time of the whole simulator beside the textbook filter's.");
        return 2;
}
