using System.Text.Json;
using NanoMote.Monitor;

namespace NanoMote.Fuzz;

/// <summary>A field's number and a <see cref="RecordScript"/>, read as the monitor does, up to the map's JSON.</summary>
internal sealed class StreamTarget : FuzzTarget
{
    private const long StartMs = 1_800_000_000_000;

    public override IEnumerable<byte[]> Corpus() =>
        from specimen in Specimen.All
        from script in RecordScript.Excerpts(specimen)
        select (byte[])[specimen.Number, .. script];

    public override bool Run(byte[] input)
    {
        if (Specimen.Of(input) is not { } specimen)
        {
            return false;
        }

        RecordScanner scanner = new();
        RecordDecoder decoder = new(specimen.Plan);
        FieldView view = new(specimen.Plan);
        long nowMs = StartMs;
        view.Take(new LinkEvent(true, "a line") { ArrivedS = nowMs / 1000.0 });
        foreach (byte[] piece in RecordScript.Pieces(input[1..]))
        {
            scanner.Add(piece);
            while (scanner.Next() is { } record)
            {
                decoder.Decode(record, nowMs += 100).ForEach(view.Take);
            }
        }

        Snapshot shown = view.Snapshot(nowMs / 1000.0);
        JsonSerializer.Serialize(Stream.Null, shown);
        return shown.IsLive;
    }
}
