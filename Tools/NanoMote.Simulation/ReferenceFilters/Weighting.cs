namespace NanoMote.Simulation.ReferenceFilters;

/// <summary>What the floating-point particle filters do with their weights.</summary>
internal static class Weighting
{
    public static double[] Even(int count) => [.. Enumerable.Repeat(1.0 / count, count)];

    /// <summary>Weights that add up to 1.</summary>
    public static double[] Normalised(IEnumerable<double> logWeights)
    {
        double[] logs = [.. logWeights];
        double max = logs.Max();
        double[] weights = [.. logs.Select(log => Math.Exp(log - max))];
        double total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }

    /// <summary>Systematic resampling: as many items again, each drawn as often as its normalised weight deserves.</summary>
    public static IEnumerable<T> Resample<T>(T[] items, double[] weights, Random random)
    {
        double offset = random.NextDouble();
        double reached = weights[0];
        for (int tooth = 0, i = 0; tooth < items.Length; tooth++)
        {
            while (reached * items.Length < tooth + offset && i < items.Length - 1)
            {
                reached += weights[++i];
            }

            yield return items[i];
        }
    }
}
