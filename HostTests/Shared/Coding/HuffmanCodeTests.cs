using CsCheck;
using NanoMote.Coding;

namespace NanoMote.HostTests.Coding;

public sealed class HuffmanCodeTests
{
    private const string Seed = "0000000000011";

    private static readonly Gen<int[]> _weights = Gen.OneOf(Gen.Int[1, 4], Gen.Int[1, 30_000]).Array[2, 33];

    [Fact]
    public void Every_symbol_is_read_back() => _weights.Sample(weights =>
    {
        HuffmanCode code = Built(weights);
        byte[] bytes = new byte[200];
        BitWriter writer = new(bytes);
        writer.Begin(0, bytes.Length);
        int[] symbols = [.. Enumerable.Range(0, weights.Length)];
        Array.ForEach(symbols, symbol => code.Write(writer, symbol));
        BitReader reader = new(bytes);
        reader.Begin(bytes, 0, writer.End());

        Assert.Equal(symbols, symbols.Select(_ => code.Read(reader)).ToArray());
        Assert.True(reader.EndedCleanly());
    }, seed: Seed, iter: 300, threads: 1);

    [Fact]
    public void The_code_is_complete_and_as_short_as_any() => _weights.Sample(weights =>
    {
        int[] lengths = Built(weights).Lengths;
        PriorityQueue<long, long> trees = new(weights.Select(weight => ((long)weight, (long)weight)));
        long min = 0;
        while (trees.Count > 1)
        {
            long joined = trees.Dequeue() + trees.Dequeue();
            min += joined;
            trees.Enqueue(joined, joined);
        }

        Assert.Equal(min, weights.Zip(lengths, (weight, length) => (long)weight * length).Sum());
        Assert.Equal(1, lengths.Sum(length => Math.Pow(2, -length)));
    }, seed: Seed, iter: 300, threads: 1);

    [Fact]
    public void Codewords_rise_with_length_and_then_with_symbol()
    {
        HuffmanCode code = Built([2, 8, 1, 1, 4]);
        byte[] bytes = new byte[2];
        BitWriter writer = new(bytes);
        writer.Begin(0, bytes.Length);
        Array.ForEach([1, 4, 0, 2, 3], symbol => code.Write(writer, symbol));
        writer.End();

        Assert.Equal([0b0_10_110_11, 0b10_1111_00], bytes);
    }

    private static HuffmanCode Built(int[] weights)
    {
        HuffmanCode code = new(weights.Length);
        code.Build(weights, weights.Length);
        return code;
    }
}
