using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>Ing, chapter 4. His bins are never divided, so <c>exchange.widest_bin</c> is set out of reach.</summary>
internal static class IngExperiments
{
    private const string Mse = "mean squared error, m²";
    private const string Bits = "leader bits a step";

    public static IEnumerable<Experiment> All =>
    [
        new("ing-central", "Ing 4.6.1: the central filter's error against its particles", 20, Central),
        new("ing-parallel", "Ing 4.6 and 4.7: quantized readings and vectors, 500 particles", 20, Parallel),
        new("ing-leader", "Ing 4.10: one active leader, 500 particles, eight sensors in each cluster", 20, Leader),
    ];

    private static IEnumerable<Finding> Central(Trial trial)
    {
        foreach ((int particles, string paper) in new[] { (35, "0.508"), (100, "0.454"), (500, "0.456") })
        {
            SimulationSummary ours = trial.Simulate("range-field", "protocol=central", $"filter.particles={particles}");
            yield return new($"{particles} particles", Mse, ours.MseM2, paper);
            yield return new($"{particles} particles", "lost tracks", ours.LostTracks, particles == 500 ? "0" : null);
            if (particles == 500)
            {
                yield return new("with our ACKs and relaying", Bits, ours.LeaderBitsPerStep, "208");
            }
        }
    }

    private static IEnumerable<Finding> Parallel(Trial trial) =>
        new (int Steps, int Bins, string Quantizer, string? Mse, string? Bits)[]
        {
            (1, 8, "histogram", null, "118.1"),
            (1, 16, "histogram", null, "125.8"),
            (8, 8, "histogram", null, null),
            (8, 8, "lloyd-max", null, null),
            (8, 16, "histogram", "about 0.46", "about 52"),
        }.SelectMany(row => Coded(trial, "parallel", row.Steps, row.Bins, row.Quantizer, row.Mse, row.Bits));

    private static IEnumerable<Finding> Leader(Trial trial)
    {
        const string Grid = """sensor_layout={"kind":"grid","columns":16,"rows":8}""";
        yield return new(
            "central", Mse, trial.Simulate("range-field", "protocol=central", "filter.particles=500", Grid).MseM2, "0.435");
        foreach ((int steps, int bins, string? bits) in new[] { (1, 8, "60.0"), (1, 16, "67.7"), (8, 16, null) })
        {
            foreach (Finding finding in Coded(trial, "leader", steps, bins, "histogram", "a little above central", bits, Grid))
            {
                yield return finding;
            }
        }
    }

    private static IEnumerable<Finding> Coded(
        Trial trial, string protocol, int steps, int bins, string quantizer, string? mse, string? bits, params string[] more)
    {
        SimulationSummary ours = trial.Simulate("range-field",
        [
            $"protocol={protocol}", "filter.particles=500", $"exchange.vector_steps={steps}", $"exchange.bins={bins}",
            $"exchange.quantizer={quantizer}", "exchange.widest_bin=1000", .. more,
        ]);
        string label = $"vectors of {steps}, {bins} {quantizer} bins";
        yield return new(label, Mse, ours.MseM2, mse);
        yield return new(label, Bits, ours.LeaderBitsPerStep, bits);
    }
}
