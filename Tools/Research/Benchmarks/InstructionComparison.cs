using MathNet.Numerics.Statistics;
using NanoMote.Il.Metering;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Benchmarks;

/// <summary>Both filters' errors and IL instructions, from the same runs on the same readings.</summary>
internal static class InstructionComparison
{
    private const int Seed = 1;

    public static void Print(TextWriter output, int runs)
    {
        output.WriteLine($"range-field, {runs} runs of {RangeFieldRun.Preset.Simulation.Steps} steps, seed {Seed}");
        output.WriteLine();
        output.WriteLine("| Particles | Filter   | MSE, m^2 | Median run | Lost tracks | IL a step | Textbook / this |");
        output.WriteLine("|----------:|----------|---------:|-----------:|------------:|----------:|----------------:|");
        foreach (int particles in new[] { 64, 500 })
        {
            var textbook = MonteCarlo.Each(runs, run => Metered.Run(MeasureTextbook, (particles, run)), null, default);
            var mote = MonteCarlo.Each(runs, run => Metered.Run(MeasureMote, (particles, run)), null, default);
            double baseline = textbook.Average(run => run.Instructions);
            output.WriteLine(Row(particles, "textbook", textbook, baseline));
            output.WriteLine(Row(particles, "nanoMote", mote, baseline));
        }
    }

    private static string Row(int particles, string filter, (double MseM2, long Instructions)[] runs, double textbook)
    {
        double[] errors = [.. runs.Select(run => run.MseM2)];
        int lost = errors.Count(mseM2 => mseM2 >= RangeFieldRun.Preset.Simulation.LostMseM2);
        double instructions = runs.Average(run => run.Instructions);
        return $"| {particles,9} | {filter} | {errors.Average(),8:F3} | {errors.Median(),10:F3} | {lost,11} "
            + $"| {instructions / RangeFieldRun.Preset.Simulation.Steps,9:N0} | {textbook / instructions,15:F2} |";
    }

    private static (double MseM2, long Instructions) MeasureMote((int Particles, int Run) request)
    {
        long before = Meter.Inclusive("Tracker.Step");
        double mseM2 = new RangeFieldRun(new Seeds(Seed, request.Run)).TrackAsMote(request.Particles);
        return (mseM2, Meter.Inclusive("Tracker.Step") - before);
    }

    private static (double MseM2, long Instructions) MeasureTextbook((int Particles, int Run) request)
    {
        RangeFieldRun run = new(new Seeds(Seed, request.Run));
        long before = TextbookInstructions();
        double mseM2 = run.TrackByTextbook(request.Particles);
        return (mseM2, TextbookInstructions() - before);
    }

    private static long TextbookInstructions() => Meter.Inclusive("TextbookFilter.Step") - Meter.Profile().Rows
        .Where(row => row.Method.StartsWith("Math.", StringComparison.Ordinal)).Sum(row => row.OwnInstructions);
}
