using NanoMote.Coding;

namespace NanoMote.Fuzz;

/// <summary>
/// A stream written so that a changed byte does not spoil a checksum: for each record a kind, a length and the payload.
/// Kind 0 puts its bytes on the line as they are.
/// </summary>
internal static class RecordScript
{
    private const int Excerpt = 24;

    /// <summary>A few runs of a field's real records.</summary>
    public static IEnumerable<byte[]> Excerpts(Specimen specimen) => specimen.Records.Chunk(Excerpt).Take(3).Select(records =>
        records.SelectMany(record => Entry(record[3], record[RecordWriter.HeaderBytes..^RecordWriter.CheckBytes])).ToArray());

    public static byte[] Entry(byte kind, byte[] payload) => [kind, (byte)payload.Length, .. payload];

    public static IEnumerable<byte[]> Pieces(byte[] script)
    {
        RecordWriter writer = new();
        for (int at = 2, length; at <= script.Length; at += length + 2)
        {
            length = Math.Min(script[at - 1], script.Length - at);
            yield return script[at - 2] == 0
                ? script[at..(at + length)]
                : writer.Bytes[..writer.Finish((RecordKind)script[at - 2], script, at, length)];
        }
    }
}
