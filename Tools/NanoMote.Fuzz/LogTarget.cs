using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using NanoMote.Deployments;
using NanoMote.Monitor;
using NanoMote.Planning;

namespace NanoMote.Fuzz;

/// <summary>
/// A deployment's JSON or a field's number, a zero and a <see cref="RecordScript"/>. They are made a log, which is shown,
/// exported and rerun both ways. A refusal with a message is no fault.
/// </summary>
internal sealed class LogTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Corpus() =>
        from specimen in Specimen.All
        from script in RecordScript.Excerpts(specimen).Index()
        let field = script.Index == 2 && specimen.Number % 4 == 1 ? JsonOf(specimen) : [specimen.Number]
        select (byte[])[.. field, 0, .. RecordScript.Entry((byte)LogHeader.Arrival, [1, 163, 0, 0, 0, 0]), .. script.Item];

    public override bool Run(byte[] input)
    {
        int end = input.Length == 0 ? -1 : Array.IndexOf(input, (byte)0, 1);
        if (end < 0)
        {
            return false;
        }

        byte[] json = end == 1 && Specimen.Of(input) is { } specimen ? JsonOf(specimen) : input[..end];
        byte[] header = [.. "nMoteLog"u8, .. Word(LogHeader.Version), .. Word(1), .. Word((uint)json.Length), .. json];
        IEnumerable<byte> records = RecordScript.Pieces(input[(end + 1)..]).SelectMany(bytes => bytes);
        string path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        LogReader? log = null;
        try
        {
            File.WriteAllBytes(path, [.. header, .. Word(Crc32.HashToUInt32(header)), .. records]);
            Replay(log = new LogReader(path));
            return true;
        }
        catch (InputException)
        {
            // A sound log may be one that cannot be rerun.
            return log is not null;
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static void Replay(LogReader log)
    {
        List<GatewayEvent> events = [.. log.Events()];
        FieldView view = new(log.Plan);
        events.ForEach(view.Take);
        view.Snapshot(events.LastOrDefault()?.ArrivedS ?? 0);
        TrackCsv.Write(TextWriter.Null, LogExport.Track(events));
        RecordingCsv.Write(TextWriter.Null, LogExport.Readings(log));
        LogExport.WriteHealth(TextWriter.Null, events);
        if (FreeRerun.GatewayFilters(log.Plan))
        {
            TrackCsv.Write(TextWriter.Null, LogExport.Track(new ExactRerun(log.Plan).Apply(events)));
        }

        if (FreeRerun.GatewayFilters(log.Plan) || log.Header.Deployment.Monitor.ForwardReadings)
        {
            FreeRerun rerun = new(log.Plan, log.Header.Deployment, new Seeds(log.Header.Seed, 0));
            TrackCsv.Write(TextWriter.Null, LogExport.Track(rerun.Apply(events)));
        }
    }

    private static byte[] JsonOf(Specimen specimen) =>
        Encoding.UTF8.GetBytes(string.Concat(DeploymentFile.ToJson(specimen.Plan.Field.Deployment).Split(' ', '\r', '\n')));

    private static byte[] Word(uint value)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
