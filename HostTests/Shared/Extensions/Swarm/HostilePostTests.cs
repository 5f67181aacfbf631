using NanoMote.Coding;
using NanoMote.HostTests.Motes;
using NanoMote.HostTests.Simulation;
using NanoMote.Il.Metering;
using NanoMote.Planning;
using NanoMote.Simulation;
using NanoMote.Swarm;

namespace NanoMote.HostTests.Swarm;

/// <summary>A swarm against frames that it must drop. Its state is unchanged if its history is an undisturbed run's.</summary>
public class HostilePostTests
{
    private const double EndS = 14;

    // Among the readings, among the weights, and just before the call.
    public static TheoryData<double> Moments => [6.9, 7.7, 7.97];

    [Theory]
    [MemberData(nameof(Moments))]
    public void Replayed_and_damaged_frames_change_nothing(double timeS) => AssertUnchangedBy(timeS, bench =>
    {
        Random random = new(1);
        SimulatedBoard[] boards = Listeners(bench);
        int before = boards.Sum(board => board.Mote.Health.Replayed);
        foreach (Sniffed frame in bench.Frames.Where(frame => frame.TimeS < timeS - 0.01).ToArray())
        {
            byte[] damaged = [.. frame.Bytes];
            damaged[random.Next(damaged.Length)] ^= (byte)(1 << random.Next(8));
            Array.ForEach(boards, board => board.Deliver(damaged));
            Array.ForEach(boards, board => board.Deliver(frame.Bytes));
        }

        Assert.True(boards.Sum(board => board.Mote.Health.Replayed) > before);
    });

    [Theory]
    [MemberData(nameof(Moments))]
    public void Authentic_malformed_bodies_are_counted_and_change_nothing(double timeS) => AssertUnchangedBy(timeS, bench =>
    {
        byte[] weights = bench.Frames.Last(frame => frame.Body is [_, _, _, _, Post.Weights, ..] and { Length: 15 }).Body;
        byte[] call = bench.Frames.Last(frame => frame.Header.Kind == FrameKind.Call).Body;
        (FrameKind Kind, byte[] Body)[] spoofs =
        [
            .. Enumerable.Range(0, weights.Length).Select(length => (FrameKind.Post, weights[..length])),
            .. Enumerable.Range(0, call.Length).Select(length => (FrameKind.Call, call[..length])),
            (FrameKind.Post, [.. weights, 0]), (FrameKind.Post, [.. weights[..4], 3]),
            (FrameKind.Post, [.. weights[..7], .. new byte[8]]), (FrameKind.Post, [.. weights[..5], 255, 255, .. weights[7..]]),
            (FrameKind.Call, [.. call, 0]), (FrameKind.Call, [.. call[..4], 255, 255, .. call[6..]]),
            (FrameKind.Call, [.. call[..4], 0, 0, .. call[6..]]), (FrameKind.Vector, weights),
        ];
        foreach (SimulatedBoard board in Listeners(bench))
        {
            int before = board.Mote.Health.Malformed;
            int source = board.Node.IsLeader ? 0 : bench.Network.Plan.Field.Gateway.Address;
            Array.ForEach(spoofs, spoof => board.Deliver(Forged(bench, spoof.Kind, source, 1 << 20, spoof.Body)));
            Assert.Equal(before + spoofs.Length, board.Mote.Health.Malformed);
        }
    });

    [Fact]
    public void No_well_formed_false_frame_makes_a_mote_throw_or_allocate() => Assert.Equal(0, Metered.Run(OfferFalseFrames, 0));

    private static long OfferFalseFrames(int seed)
    {
        using Bench bench = new(SmallSwarm.Field());
        Random random = new(seed);
        int gateway = bench.Network.Plan.Field.Gateway.Address;
        for (int i = 0; i < 300; i++)
        {
            bench.RunUntil(4 + (i * 0.033));
            Sniffed[] recent = [.. bench.Frames.TakeLast(20)];
            Sniffed real = recent[random.Next(recent.Length)];
            byte[] body = real.Body;
            body[random.Next(body.Length)] = (byte)random.Next(256);
            int source = real.Header.Kind == FrameKind.Call ? gateway : random.Next(1 << 16);
            byte[] frame = Forged(bench, real.Header.Kind, source, real.Header.Counter + 1, body);
            Array.ForEach(Listeners(bench), board => board.Deliver(frame));
        }

        return bench.Network.Air.Boards.Sum(board => board.Work!.Allocations);
    }

    private static void AssertUnchangedBy(double timeS, Action<Bench> disturb)
    {
        using Bench undisturbed = new(SmallSwarm.Field("radio.loss=0"));
        using Bench bench = new(SmallSwarm.Field("radio.loss=0"));
        undisturbed.RunUntil(EndS);
        bench.RunUntil(timeS);
        disturb(bench);
        bench.RunUntil(EndS);
        Assert.Equal(undisturbed.History, bench.History);
    }

    /// <summary>Those that have heard all of the step: the gateway and the particles.</summary>
    private static SimulatedBoard[] Listeners(Bench bench)
    {
        int step = bench.Network.Plan.Timetable.StepEndedBy(bench.Network.Events.NowUs / 1000);
        var call = new Call();
        byte[] body = bench.Frames.Last(frame => frame.Header.Kind == FrameKind.Call && frame.Header.Step < step).Body;
        BitReader bits = new(body);
        bits.Begin(body, 0, body.Length);
        Assert.True(call.TryRead(bits, SwarmConfig.MaxCell));
        FieldScale scale = bench.Network.Plan.Scale;
        double cellM = scale.UnitM * (1 << SwarmConfig.CellShift);
        return
        [
            .. bench.Network.Air.Boards.Where(board => board.Node.IsLeader
                || board.Node.DistanceTo(scale.OriginX + (call.X * cellM), scale.OriginY + (call.Y * cellM)) < 1.5),
        ];
    }

    private static byte[] Forged(Bench bench, FrameKind kind, int source, int counter, byte[] body)
    {
        FrameHeader header = bench.Frames[0].Header;
        (header.Kind, header.Source, header.Counter) = (kind, source, counter);
        header.Step = bench.Network.Plan.Timetable.StepEndedBy(bench.Network.Events.NowUs / 1000);
        return Forge.Frame(bench.Network.Authenticator, header, body);
    }
}
