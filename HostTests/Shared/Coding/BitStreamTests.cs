using CsCheck;
using NanoMote.Coding;

namespace NanoMote.HostTests.Coding;

public sealed class BitStreamTests
{
    [Fact]
    public void Counts_and_flags_are_read_back() =>
        Gen.Select(Gen.OneOf(Gen.Int[0, 40], Gen.Int[0, 1 << 30]), Gen.Int[0, 11], Gen.Bool).Array[1, 20].Sample(items =>
        {
            byte[] bytes = new byte[200];
            BitWriter writer = new(bytes);
            writer.Begin(0, bytes.Length);
            foreach ((int count, int order, bool flag) in items)
            {
                writer.WriteCount(count, order);
                writer.WriteFlag(flag);
            }

            BitReader reader = new(bytes);
            reader.Begin(bytes, 0, writer.End());

            Assert.Equal(items, items.Select(item => (reader.ReadCount(item.Item2), item.Item2, reader.ReadFlag())).ToArray());
            Assert.True(reader.EndedCleanly());
        }, seed: "0000000000011", iter: 300, threads: 1);

    [Theory]
    [InlineData("00000001FFFFFFFF", int.MaxValue)]
    [InlineData("0001", int.MaxValue)]
    [InlineData("", int.MaxValue)]
    [InlineData("20", 2)]
    public void A_count_that_is_too_long_cut_short_or_too_large_fails_and_reads_as_zero(string hex, int max)
    {
        byte[] bytes = Convert.FromHexString(hex);
        BitReader reader = new(bytes);
        reader.Begin(bytes, 0, bytes.Length);

        Assert.Equal((0, true), (reader.ReadCount(0, max), reader.Failed));
    }
}
