using NanoMote.Coding;
using NanoMote.Leaders;
using NanoMote.Simulation;

namespace NanoMote.Fuzz;

/// <summary>
/// Frames with a valid MAC, offered to every mote of a running network, which then runs on. After the field's number, each
/// frame is a wait in ms (three bytes), the body's length, a header whose step counts from the present one, and the body.
/// </summary>
internal sealed class FrameTarget : FuzzTarget, IBytePort
{
    private const int Lead = 4;

    /// <summary>The middle and last real frames of each kind, each just ahead of itself.</summary>
    public override IEnumerable<byte[]> Corpus() =>
        from specimen in Specimen.All
        from kind in specimen.Frames.GroupBy(frame => frame.Bytes[0])
        from frame in new[] { kind.ElementAt(kind.Count() / 2), kind.Last() }.Distinct()
        select Script(specimen, frame.TimeMs, frame.Bytes[..^FrameHeader.TagBytes]);

    public override bool Run(byte[] input)
    {
        if (Specimen.Of(input) is not { } specimen)
        {
            return false;
        }

        using SimulatedNetwork network = specimen.Boot(this);
        long nowMs = 0;
        bool offered = false;
        for (byte[] rest = input[1..]; rest.Length >= Lead + FrameHeader.Bytes; offered = true)
        {
            nowMs = Math.Min(nowMs + (((rest[0] << 16) + (rest[1] << 8) + rest[2]) % (specimen.EndMs + 1)), specimen.EndMs);
            network.Events.RunUntil(nowMs * 1000);
            int end = Math.Min(rest.Length, Lead + FrameHeader.Bytes + Math.Min((int)rest[3], FrameHeader.MaxBodyBytes));
            byte[] frame = rest[Lead..end], tag = new byte[FrameHeader.TagBytes];
            Restamp(specimen, frame, specimen.Plan.Timetable.StepEndedBy(nowMs));
            network.Authenticator.Compute(frame, frame.Length, tag);
            Array.ForEach([.. network.Air.Boards.Where(board => board.IsAlive)], board => board.Deliver([.. frame, .. tag]));
            rest = rest[end..];
        }

        network.Events.RunUntil((nowMs + specimen.Plan.Timetable.EndOf(Specimen.Steps / 2)) * 1000);
        return offered && network.Air.Boards.All(board => board.Mote.Health is { Malformed: 0, Foreign: 0, Unauthenticated: 0 });
    }

    void IBytePort.Write(byte[] bytes, int length)
    {
    }

    private static byte[] Script(Specimen specimen, long timeMs, byte[] frame)
    {
        Restamp(specimen, frame, -specimen.Plan.Timetable.StepEndedBy(timeMs));
        byte[] wait = [(byte)(timeMs >> 16), (byte)(timeMs >> 8), (byte)timeMs];
        return [specimen.Number, .. wait, (byte)(frame.Length - FrameHeader.Bytes), .. frame];
    }

    /// <summary>Makes the version and the network right, and moves the step.</summary>
    private static void Restamp(Specimen specimen, byte[] frame, int steps)
    {
        FrameHeader header = new(), real = new();
        header.TryRead(frame);
        real.TryRead(specimen.Frames[0].Bytes);
        header.Network = real.Network;
        header.Step += steps;
        header.Write(frame);
    }
}
