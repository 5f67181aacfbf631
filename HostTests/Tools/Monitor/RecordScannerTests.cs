using CsCheck;
using NanoMote.Coding;
using NanoMote.Monitor;

namespace NanoMote.HostTests.Monitor;

public class RecordScannerTests
{
    [Fact]
    public void Every_record_is_found_among_chatter_garbage_and_torn_records_however_the_bytes_are_cut()
    {
        Gen<byte[]> torn = Gen.Select(Gen.Byte.Array[40], Gen.Int[1, 47], (payload, length) => Record(payload)[..length]);
        Gen<byte[]> junk = Gen.OneOf(Gen.Byte.Array[0, 60], torn, Gen.Const("rst:0x1 (POWERON_RESET),boot:0x13\r\n"u8.ToArray()));
        Gen.Select(Gen.Select(junk, Gen.Byte.Array[0, RecordWriter.MaxPayloadBytes]).Array[200], Gen.Int[1, 50]).Sample(
            (parts, cut) =>
            {
                byte[] stream = [.. parts.SelectMany(part => part.Item1.Concat(Record(part.Item2)))];

                Assert.Equal(parts.Select(part => Record(part.Item2)), Scan(stream, cut, out long skipped));
                Assert.Equal(parts.Sum(part => part.Item1.Length), skipped);
            },
            seed: "0000000000aa", iter: 1, threads: 1);
    }

    [Fact]
    public void A_flipped_bit_anywhere_loses_that_record_alone()
    {
        byte[] first = Record([1, 2, 3]), second = Record([4]);
        for (int bit = 0; bit < 8 * first.Length; bit++)
        {
            byte[] stream = [.. first, .. second];
            stream[bit / 8] ^= (byte)(1 << (bit % 8));

            Assert.Equal([second], Scan(stream, 1, out _));
        }
    }

    private static byte[] Record(byte[] payload)
    {
        RecordWriter writer = new();
        return writer.Bytes[..writer.Finish(RecordKind.Health, payload, 0, payload.Length)];
    }

    private static List<byte[]> Scan(byte[] stream, int cut, out long skipped)
    {
        RecordScanner scanner = new();
        List<byte[]> found = [];
        foreach (byte[] bytes in stream.Chunk(cut).Append([]))
        {
            scanner.Add(bytes);
            while (scanner.Next(isEnd: bytes.Length == 0) is { } record)
            {
                found.Add(record.Bytes);
            }
        }

        skipped = scanner.SkippedBytes;
        return found;
    }
}
