using NanoMote.Baseline;
using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Benchmarks;

/// <summary>
/// The CPU time of whole simulated networks, and of the bare textbook filter on the readings that their sensors took.
/// The two take turns on one thread, so other load on the computer slows both alike.
/// </summary>
internal static class SimulatorComparison
{
    private const int Particles = 500;

    // These runs are not counted: the code is still being compiled.
    private const int WarmUpRuns = 10;

    public static void Print(TextWriter output, int runs)
    {
        Deployment field = RangeFieldRun.Preset with { Filter = RangeFieldRun.Preset.Filter with { Particles = Particles } };
        Measured[] all = [.. Enumerable.Range(-WarmUpRuns, WarmUpRuns + runs).Select(run => Measure(field, int.Abs(run)))];
        Measured[] counted = all[WarmUpRuns..];
        double networkS = counted.Sum(run => run.NetworkS), textbookS = counted.Sum(run => run.TextbookS);
        output.WriteLine($"range-field, central, {Particles} particles, {runs} runs of {field.Simulation.Steps} steps, seed 1");
        output.WriteLine($"Simulated network: {networkS,6:F2} s of CPU, MSE {counted.Average(run => run.NetworkMseM2):F3} m^2");
        output.WriteLine($"Textbook filter:   {textbookS,6:F2} s of CPU, MSE {counted.Average(run => run.TextbookMseM2):F3} m^2");
        output.WriteLine($"Ratio:             {networkS / textbookS,6:F2}");
    }

    private static double CpuS() => Environment.CpuUsage.TotalTime.TotalSeconds;

    private static Measured Measure(Deployment field, int number)
    {
        double startS = CpuS();
        using SimulatedRun run = new(field, new Seeds(1, number), recorded: true);
        RunResult result = run.Finish();
        double networkS = CpuS() - startS;

        ILookup<int, (Node Sensor, double Value)> taken = result.Record!.ReadingsByStep();
        RangeReading[][] steps =
            [.. Enumerable.Range(1, field.Simulation.Steps).Select(step => taken[step].Select(RangeFieldRun.InMetres).ToArray())];
        startS = CpuS();
        double mseM2 = RangeFieldRun.TrackByTextbook(Particles, number, steps, run.Truth);
        return new(networkS, result.Score.MseM2, CpuS() - startS, mseM2);
    }

    private sealed record Measured(double NetworkS, double NetworkMseM2, double TextbookS, double TextbookMseM2);
}
