using CsCheck;
using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.HostTests.Simulation;
using NanoMote.Il.Metering;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Motes;

/// <summary>
/// Every protocol against frames that it must drop. The checks run under the meter, which counts allocations; a mote's state
/// is unchanged if all later frames and estimates are, bit for bit, those of an undisturbed run.
/// </summary>
public class HostileFrameTests
{
    private const double EndS = 24;
    private const int Cases = 4;

    // Health reports count the frames that were dropped. The first are over by then, and the next come after the end.
    private static readonly Gen<double> _moment = Gen.Int[6_000, 16_000].Select(ms => ms / 1000.0);
    private static readonly Gen<int> _any = Gen.Int[0, 1 << 30];

    public static TheoryData<string> Protocols => [.. Choices.PlainProtocols, "binary", "fusion", "tiers", "counts"];

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Damaged_foreign_and_forged_frames_are_counted_and_change_nothing(string protocol) =>
        Assert.NotEqual(0, Metered.Run(OfferDamaged, protocol));

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Replayed_frames_are_counted_and_change_nothing(string protocol) =>
        Assert.NotEqual(0, Metered.Run(OfferReplays, protocol));

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_reboot_does_not_let_recorded_frames_in(string protocol) =>
        Assert.NotEqual(0, Metered.Run(OfferReplaysAfterReboot, protocol));

    [Theory]
    [MemberData(nameof(Protocols))]
    public void No_body_under_a_valid_tag_throws_and_a_malformed_one_changes_nothing(string protocol) =>
        Assert.Equal(Enum.GetNames<FrameKind>().Order(), Metered.Run(OfferBodies, protocol).Order());

    [Theory]
    [MemberData(nameof(Protocols))]
    public void No_mote_allocates_after_start_up_whatever_goes_wrong(string protocol)
    {
        Deployment field = GridUnder(
            protocol, "simulation.steps=400", "radio.loss=0.2", "faults.duplicates=0.1", "faults.reordering=0.1",
            "faults.drift_ppm=50", """faults.partitions=[{"at_s":100,"for_s":20,"motes":["east","s3"]}]""",
            """faults.outages=[{"mote":"east","at_s":20,"for_s":5},{"mote":"west","at_s":50,"for_s":5}]""");

        CostReport cost = CostAnalysis.Measure(field, null, 1, 1);

        Assert.True(cost.LeaderIlPerStep > 0);
        Assert.Equal(0, cost.AllocationsPerStep);
    }

    private static int OfferDamaged(string protocol)
    {
        using Bench calm = Play(protocol, 0, _ => { });
        using HmacAuthenticator otherKey = new(new byte[32]);
        int offered = 0;
        ForAll(Gen.Select(_moment, Gen.Select(_any, Gen.Int[0, 4], _any).Array[100]), (timeS, damages) =>
        {
            using Bench bench = Play(protocol, timeS, bench =>
            {
                foreach ((int which, int how, int where) in damages)
                {
                    // Frames yet to be sent are among them, so that the damage is all that is wrong with those.
                    Sniffed real = calm.Frames[which % calm.Frames.Count];
                    byte[] frame = how switch
                    {
                        0 => real.Bytes[..(where % real.Bytes.Length)],
                        1 => Flip([.. real.Bytes], where),
                        2 => [.. real.Bytes, .. new byte[1 + (where % 300)]],
                        3 => Forge.Frame(otherKey, real.Header, real.Body),
                        _ => Forge.Frame(bench.Network.Authenticator, OfAnotherNetwork(real.Header, where), real.Body),
                    };
                    offered += bench.Network.Air.Boards.Count(board => ExpectDropped(board, frame));
                }
            });
            Assert.Equal(calm.History, bench.History);
        });
        return offered;
    }

    private static int OfferReplays(string protocol)
    {
        using Bench calm = Play(protocol, 0, _ => { });
        int offered = 0;
        ForAll(Gen.Select(_moment, _any), (timeS, seed) =>
        {
            using Bench bench = Play(protocol, timeS, bench =>
            {
                Sniffed[] recorded = [.. bench.Frames.Where(frame => frame.TimeS < timeS - 0.02)];
                new Random(seed).Shuffle(recorded);
                int stale =
                    bench.Network.Plan.Timetable.StepEndedBy((long)(timeS * 1000)) - bench.Network.Plan.Timetable.FreshSteps - 1;
                foreach (Sniffed frame in recorded)
                {
                    // A recent frame that a sensor slept through is new to it.
                    offered += bench.Network.Air.Boards.Where(board => board.Node.IsLeader || IsStale(frame, stale))
                        .Count(board => ExpectDropped(board, frame.Bytes));
                }
            });
            Assert.Equal(calm.History, bench.History);
        });
        return offered;
    }

    private static int OfferReplaysAfterReboot(string protocol)
    {
        int offered = 0;
        ForAll(Gen.Select(_moment, OneOf("west", "east", "s2")), (timeS, id) =>
        {
            using Bench calm = Play(protocol, timeS, bench => Reboot(bench, _ => { }), healthEveryS: 0);
            using Bench bench = Play(protocol, timeS, bench => Reboot(bench, frame =>
                offered += ExpectDropped(bench.Network.Board(id), frame) ? 1 : 0), healthEveryS: 0);
            Assert.Equal(calm.History, bench.History);

            // The second boot comes soon after the first, so the recording holds an answer that was once right.
            void Reboot(Bench bench, Action<byte[]> replay)
            {
                bench.Network.Board(id).Reboot();
                bench.RunUntil(timeS + 2);
                byte[][] recorded =
                    [.. bench.Frames.Where(frame => frame.Header.Kind != FrameKind.TimeRequest).Select(frame => frame.Bytes)];
                bench.Network.Board(id).Reboot();
                for (int i = 0; i < 10; i++)
                {
                    Array.ForEach(recorded, replay);
                    bench.RunUntil(timeS + 2 + (i * i * 0.02));
                }

                Assert.True(bench.Network.Board(id).Mote.HasTime);
            }
        });
        return offered;
    }

    /// <summary>Gives the kinds of which some body was counted as malformed.</summary>
    private static string[] OfferBodies(string protocol)
    {
        using Bench calm = Play(protocol, 0, _ => { });
        HashSet<FrameKind> refusedKinds = [];
        ForAll(Gen.Select(_moment, Spoof(calm).List[400]), (timeS, spoofs) =>
        {
            // A body that is acted on may change how later ones read, so those are left out until none is left.
            while (true)
            {
                int before = spoofs.Count;
                using Bench bench =
                    Play(protocol, timeS, bench => spoofs = [.. spoofs.Where((spoof, i) => IsRefused(bench, spoof, i))]);
                if (spoofs.Count == before)
                {
                    Assert.Equal(calm.History, bench.History);
                    refusedKinds.UnionWith(spoofs.Select(spoof => spoof.Kind));
                    return;
                }
            }
        }, 3 * Cases);
        return [.. refusedKinds.Where(Enum.IsDefined).Select(kind => kind.ToString())];
    }

    /// <summary>Random bytes of any kind, or a real body that is cut, lengthened or has bits flipped.</summary>
    private static Gen<Spoofed> Spoof(Bench calm)
    {
        int boards = calm.Network.Air.Boards.Length;
        int[] leaders = [.. calm.Network.Plan.Field.Leaders.Select(leader => leader.Address)];
        Gen<int> mote = Gen.Frequency((3, OneOf(leaders)), (1, Gen.Int[0, boards - 1]));
        Sniffed[][] byKind = [.. calm.Frames.GroupBy(frame => frame.Header.Kind).Select(frames => frames.ToArray())];
        Gen<(FrameKind, byte[])> random = Gen.Select(
            Gen.Int[0, 31], Gen.OneOf(Gen.Byte.Array[0, 8], Gen.Byte.Array[0, FrameHeader.MaxBodyBytes]),
            (kind, body) => ((FrameKind)kind, body));
        Gen<(FrameKind, byte[])> altered = Gen.Select(_any, _any, Gen.Int[-2, 2], _any.Array[0, 3], (kind, which, grow, flips) =>
        {
            Sniffed[] frames = byKind[kind % byKind.Length];
            Sniffed real = frames[which % frames.Length];
            byte[] body = real.Body;
            Array.Resize(ref body, Math.Clamp(body.Length + (grow / 2), 1, FrameHeader.MaxBodyBytes));
            Array.ForEach(flips, bit => Flip(body, bit));
            return (real.Header.Kind, body);
        });
        return Gen.Select(
            Gen.OneOf(random, altered), Gen.Frequency((7, mote), (1, Gen.Int[0, 0xFFFF])), mote, Gen.Bool, Gen.Int[-1, 2],
            (frame, source, receiver, broadcast, age) => new Spoofed(frame.Item1, frame.Item2, source, receiver, broadcast, age));
    }

    private static bool IsRefused(Bench bench, Spoofed spoof, int number)
    {
        SimulatedNetwork network = bench.Network;
        SimulatedBoard board = network.Air.Boards[spoof.Receiver];
        int malformed = board.Mote.Health.Malformed;

        // The counter is ahead of the sender's own, so a mote that remembered it would be deaf to the sender afterwards.
        FrameHeader header = new()
        {
            Kind = spoof.Kind,
            Network = bench.Frames[0].Header.Network,
            Source = spoof.Source,
            Destination = spoof.Broadcast ? FrameHeader.Everyone : spoof.Receiver,
            Counter = (1 << 20) + number,
            Step = network.Plan.Timetable.StepEndedBy(network.Events.NowUs / 1000) - spoof.Age,
        };
        board.Deliver(Forge.Frame(network.Authenticator, header, spoof.Body));
        return board.Mote.Health.Malformed > malformed;
    }

    /// <summary>Offers a frame, and says whether it was the board's to judge.</summary>
    private static bool ExpectDropped(SimulatedBoard board, byte[] frame)
    {
        bool concerns = frame.Length is < FrameHeader.Bytes + FrameHeader.TagBytes or > FrameHeader.MaxFrameBytes
            || FrameHeader.DestinationOf(frame) == board.Node.Address || FrameHeader.DestinationOf(frame) == FrameHeader.Everyone;
        int before = board.Mote.Health.Dropped();
        board.Deliver(frame);
        Assert.True(
            board.Mote.Health.Dropped() - before == (concerns ? 1 : 0),
            $"{board.Node.Id} miscounted {Convert.ToHexString(frame)}");
        return concerns;
    }

    private static byte[] Flip(byte[] bytes, int bit)
    {
        bytes[(bit >> 3) % bytes.Length] ^= (byte)(1 << (bit & 7));
        return bytes;
    }

    private static bool IsStale(Sniffed frame, int lastStep) =>
        frame.Header.Step <= lastStep && frame.Header.Kind != FrameKind.TimeRequest;

    private static FrameHeader OfAnotherNetwork(FrameHeader header, int choice)
    {
        header.Network ^= 1 + (choice % 0xFFFF);
        return header;
    }

    private static Bench Play(string protocol, double timeS, Action<Bench> disturb, int healthEveryS = 60)
    {
        Bench bench = new(GridUnder(protocol, $"monitor.health_every_s={healthEveryS}"));
        bench.RunUntil(timeS);
        disturb(bench);
        bench.RunUntil(EndS);
        Assert.All(bench.Network.Air.Boards, board => Assert.Equal(0, board.Work!.Allocations));
        return bench;
    }

    private static Deployment GridUnder(string protocol, params string[] settings)
    {
        string[] detectors = ["""models={"pir":{"kind":"binary","radius_m":2}}""", "binary.sign_of_life_s=3"];
        return Bench.Grid([$"protocol={protocol}", .. protocol is "binary" or "tiers" or "counts" ? detectors : [], .. settings]);
    }

    private static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    /// <summary>CsCheck's seed fixes only its first case, so each case is given one.</summary>
    private static void ForAll<T1, T2>(Gen<(T1, T2)> cases, Action<T1, T2> check, int count = Cases)
    {
        for (int i = 0; i < count; i++)
        {
            cases.Sample(check, seed: new PCG(1, 0x9E3779B97F4A7C15 * (ulong)(i + 1)).ToString(), iter: 1, threads: 1);
        }
    }

    private sealed record Spoofed(FrameKind Kind, byte[] Body, int Source, int Receiver, bool Broadcast, int Age);
}
