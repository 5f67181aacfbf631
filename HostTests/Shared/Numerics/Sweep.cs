namespace NanoMote.HostTests.Numerics;

/// <summary>Inputs that cover a range at every scale.</summary>
internal static class Sweep
{
    /// <summary>From 0 to <paramref name="max"/>: the small values, each power of two with its neighbours, and draws.</summary>
    public static IEnumerable<long> UpTo(long max, int draws = 200_000)
    {
        Random random = new(1);
        return Edges(max)
            .Concat(Enumerable.Range(0, 5000).Select(value => (long)value))
            .Concat(Enumerable.Range(0, draws).Select(_ => Draw(random, max)))
            .Where(value => value <= max);
    }

    public static IEnumerable<long> Edges(long max) =>
        Enumerable.Range(0, 63).SelectMany(bit => new[] { (1L << bit) - 1, 1L << bit, (1L << bit) + 1 })
            .Append(max).Where(value => value <= max);

    /// <summary>Every pair of edges, and pairs of draws.</summary>
    public static IEnumerable<(long A, long B)> Pairs(long max, int draws = 200_000)
    {
        Random random = new(2);
        return Edges(max).SelectMany(a => Edges(max), (a, b) => (a, b))
            .Concat(Enumerable.Range(0, draws).Select(_ => (Draw(random, max), Draw(random, max))))
            .Concat(Enumerable.Range(0, draws).Select(_ => (random.NextInt64(max), random.NextInt64(max))));
    }

    /// <summary>A value whose number of bits is uniform.</summary>
    public static long Draw(Random random, long max) => random.NextInt64(max) >> random.Next((int)long.Log2(max) + 1);

    /// <summary>Fails, naming the input, if the worst error exceeds what is allowed for it.</summary>
    public static void Within<T>(IEnumerable<T> inputs, Func<T, (double Actual, double Exact, double Allowed)> evaluate)
    {
        var worst = inputs.Select(input => (Input: input, Result: evaluate(input)))
            .MaxBy(row => Math.Abs(row.Result.Actual - row.Result.Exact) / row.Result.Allowed);
        (double actual, double exact, double allowed) = worst.Result;
        Assert.True(Math.Abs(actual - exact) <= allowed, $"At {worst.Input}: {actual} for {exact}, with {allowed} allowed.");
    }
}
