using MathNet.Numerics.Statistics;
using NanoMote.Deployments;
using NanoMote.Il.Heap;
using NanoMote.Il.Metering;
using NanoMote.Planning;
using NanoMote.SelfLocalization;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>
/// What each method costs a mote on Vemula's large network: in instructions, in heap, and in error from fixed point.
/// </summary>
internal static class LocatorCosts
{
    public static IEnumerable<Finding> Count(Trial trial)
    {
        (string Method, bool Selects)[] cases = [.. LocalizationSpec.Methods.Select(method => (method, false)), ("bs", true)];
        var counts = trial.EachCase(cases, one => Metered.Run(Count, (one.Method, one.Selects, trial.Seed)));
        foreach (((string method, bool selects), (double fit, double frame, int heap, long allocations)) in cases.Zip(counts))
        {
            string label = selects ? $"{method} with selection" : method;
            yield return new(label, "instructions in a mote's fit, each round", fit);
            yield return new(label, "instructions for a frame heard", frame);
            yield return new(label, "heap of the largest mote, bytes", heap);
            yield return new(label, "allocations after start-up", allocations);
        }
    }

    public static IEnumerable<Finding> Compare(Trial trial)
    {
        foreach (string method in LocalizationSpec.Methods)
        {
            (double fixedM, double doubleM) = ErrorsM(method, trial);
            yield return new(method, "RMS error in fixed point, m", fixedM);
            yield return new(method, "RMS error in double, m", doubleM);
        }
    }

    /// <summary>
    /// Each mote's last fit is done again in <c>double</c>, from the same links and the same neighbours' positions.
    /// </summary>
    public static (double FixedM, double DoubleM) ErrorsM(string method, Trial trial)
    {
        (double FixedM, double DoubleM)[] errors =
            [.. trial.EachRun(seeds => RunErrorsM(method, seeds.For(Draw.Noise), trial.Cancellation)).SelectMany(run => run)];
        return (errors.Select(error => error.FixedM).RootMeanSquare(), errors.Select(error => error.DoubleM).RootMeanSquare());
    }

    public static (double Fit, double Frame, int HeapBytes, long Allocations) Count((string Method, bool Selects, int Seed) job)
    {
        LinkSurvey survey = Survey(new Seeds(job.Seed, 0).For(Draw.Noise));
        using LocateRun run =
            survey.Start(Scenes.Vemula with { Method = job.Method, Select = job.Selects }, survey.AnchorBounds());
        (Spent fits, Spent frames, long allocations) = (new("Locator.Solve"), new("Mote.OnFrame"), Meter.Allocations);
        run.Finish();
        int heap = run.Plan.Field.Nodes.Max(node => HeapSize.Of(run.MoteAt(node)).TotalBytes);
        return (fits.PerCall, frames.PerCall, heap, Meter.Allocations - allocations);
    }

    private static List<(double FixedM, double DoubleM)> RunErrorsM(string method, Random random, CancellationToken cancellation)
    {
        LinkSurvey survey = Survey(random);
        using LocateRun run = survey.Start(Scenes.Vemula with { Method = method }, survey.AnchorBounds());
        IReadOnlyList<MotePosition> found = run.Finish(cancellation);
        List<(double FixedM, double DoubleM)> errors = [];
        foreach (Node node in run.Plan.Field.Nodes.Where(node => found[node.Address].Status == MotePosition.Placed))
        {
            (double trueX, double trueY) = survey.Nodes.Single(surveyed => surveyed.Id == node.Id).Place!.Value;
            LocatorFile file = run.Plan.LoadLocator(node).File;
            Evidence evidence = run.MoteAt(node).Locator.Evidence;
            (double x, double y) = new DoubleLocator(file.Config, evidence.Links[..evidence.Count], random).Solve();
            double unitM = file.SpanMm / 1000.0 / LocatorConfig.Span;
            errors.Add((
                double.Hypot(found[node.Address].X - trueX, found[node.Address].Y - trueY),
                double.Hypot((file.OriginXMm / 1000.0) + (x * unitM) - trueX, (file.OriginYMm / 1000.0) + (y * unitM) - trueY)));
        }

        return errors;
    }

    private static LinkSurvey Survey(Random random) =>
        Scenes.Linked(Scenes.LargeNetwork(random), () => LocalizationExperiments.Gaussian(random));

    /// <summary>What a method, with its callees, has cost since this was made.</summary>
    private sealed class Spent(string method)
    {
        private readonly long _instructions = Meter.Inclusive(method);
        private readonly long _calls = Meter.Calls(method);

        public double PerCall => (double)(Meter.Inclusive(method) - _instructions) / (Meter.Calls(method) - _calls);
    }
}
