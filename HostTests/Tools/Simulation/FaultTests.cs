using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Simulation;

public class FaultTests
{
    private const int Probes = 4000;

    private static readonly string[] _everyFault =
    [
        "simulation.steps=80", "radio.loss=0.1", "faults.burst_loss=0.05", "faults.duplicates=0.1", "faults.reordering=0.1",
        "faults.collisions=true", "faults.drift_ppm=50", """faults.outages=[{"mote":"east","at_s":10,"for_s":2}]""",
        """faults.partitions=[{"at_s":20,"for_s":5,"motes":["s1"]}]""",
    ];

    public static TheoryData<string> Protocols => [.. Choices.PlainProtocols];

    [Fact]
    public void Without_faults_every_frame_arrives_once_and_on_time() =>
        Assert.All(Probe(), arrivals => Assert.Equal((1, 0), arrivals));

    [Theory]
    [InlineData("radio.loss=0.2", 1.1, 1.4)]
    [InlineData("faults.burst_loss=0.2", 3.5, 6)]
    public void Loss_takes_its_share_singly_or_in_bursts(string fault, double minRun, double maxRun)
    {
        // Probes are a tenth of a second apart, so an interval of 0.4 s takes four or five.
        bool[] lost = [.. Probe(fault, "faults.burst_s=0.4").Select(arrivals => arrivals.OnTime == 0)];
        int runs = lost.Where((isLost, i) => isLost && (i == 0 || !lost[i - 1])).Count();

        Assert.InRange(lost.Count(isLost => isLost), 0.16 * Probes, 0.24 * Probes);
        Assert.InRange((double)lost.Count(isLost => isLost) / runs, minRun, maxRun);
    }

    [Fact]
    public void A_duplicate_follows_its_frame()
    {
        (int OnTime, int Late)[] arrivals = Probe("faults.duplicates=0.3");

        Assert.All(arrivals, arrival => Assert.Equal(1, arrival.OnTime));
        Assert.InRange(arrivals.Sum(arrival => arrival.Late), 0.27 * Probes, 0.33 * Probes);
    }

    [Fact]
    public void A_reordered_frame_comes_late_but_once()
    {
        (int OnTime, int Late)[] arrivals = Probe("faults.reordering=0.3");

        Assert.All(arrivals, arrival => Assert.Equal(1, arrival.OnTime + arrival.Late));
        Assert.InRange(arrivals.Sum(arrival => arrival.Late), 0.27 * Probes, 0.33 * Probes);
    }

    [Theory]
    [InlineData("false", 2)]
    [InlineData("true", 0)]
    public void Senders_that_cannot_hear_each_other_collide_between_them_and_nowhere_else(string collisions, int heard)
    {
        using Bench bench = new(Bench.Chain(4, $"faults.collisions={collisions}"));
        bench.RunUntil(0.5);

        SendProbe(bench, "l0");
        SendProbe(bench, "l2");
        bench.RunUntil(0.51);

        Assert.Equal((heard, 1), (Heard(bench, "l1"), Heard(bench, "l3")));
    }

    [Fact]
    public void Senders_that_wait_for_the_same_free_air_sometimes_draw_the_same_slot()
    {
        using Bench bench = new(Quiet("faults.collisions=true"));
        for (int i = 0; i < Probes; i++)
        {
            bench.RunUntil((i * 0.1) + 0.03);
            SendProbe(bench, "s1");
            SendProbe(bench, "s2");
        }

        Assert.InRange((2 * Probes) - Heard(bench, "east"), 0.8 * 2 * Probes / 32, 1.2 * 2 * Probes / 32);
    }

    [Theory]
    [InlineData("\"motes\":[\"east\"]", 0)]
    [InlineData("\"area\":{\"min_x\":2.5,\"min_y\":0,\"max_x\":4,\"max_y\":3}", 0)]
    [InlineData("\"motes\":[\"east\",\"s1\"]", 1)]
    public void A_partition_stops_frames_that_cross_it_until_it_heals(string group, int during)
    {
        (int OnTime, int Late)[] arrivals = Probe($$"""faults.partitions=[{"at_s":10,"for_s":5,{{group}}}]""");

        Assert.Equal(Enumerable.Range(0, Probes).Select(i => i is >= 100 and < 150 ? during : 1),
            arrivals.Select(arrival => arrival.OnTime));
    }

    [Fact]
    public void A_board_is_silent_until_its_last_outage_ends_and_one_without_an_end_is_for_good()
    {
        using Bench bench = new(Bench.Grid(
            """faults.outages=[{"mote":"east","at_s":10,"for_s":5},{"mote":"east","at_s":12,"for_s":8}]""",
            """faults.outages[2]={"mote":"s2","at_s":10}"""));

        bench.RunUntil(40);

        Sniffed first = bench.From("east").First(frame => frame.TimeS > 10.01);
        Assert.Equal(FrameKind.TimeRequest, first.Header.Kind);
        Assert.InRange(first.TimeS, 20, 20.2);
        Assert.InRange(bench.From("s2").Last().TimeS, 0, 10.01);
    }

    [Theory]
    [InlineData("faults.outages=[{\"mote\":\"eats\",\"at_s\":1}]", "faults.outages[0].mote", "east")]
    [InlineData("faults.outages=[{\"mote\":\"east\",\"at_s\":-1}]", "faults.outages[0].at_s", "from 0")]
    [InlineData("faults.partitions=[{\"at_s\":1}]", "faults.partitions[0].motes", "area")]
    [InlineData("faults.partitions=[{\"at_s\":1,\"motes\":[\"s1\",\"x\"]}]", "faults.partitions[0].motes[1]", "no mote")]
    [InlineData("faults.burst_loss=2", "faults.burst_loss", "from 0 to 1")]
    public void A_bad_fault_is_refused_by_key(string setting, string key, string cure) =>
        Tool.Refuses(["simulate", "test-grid", "--set", setting], key, cure);

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_seed_gives_the_same_bytes_on_the_air_on_one_thread_or_many(string protocol)
    {
        Deployment field = Bench.Grid([$"protocol={protocol}", .. _everyFault]);

        string[] parallel = MonteCarlo.Each(4, History, null, CancellationToken.None);

        Assert.Equal(Enumerable.Range(0, 4).Reverse().Select(History).Reverse(), parallel);
        Assert.Distinct(parallel);

        string History(int seed)
        {
            using Bench bench = new(field with { Faults = field.Faults with { ComputeTime = seed % 2 == 0 } }, seed);
            bench.Run.Finish();
            return string.Join('\n', bench.History);
        }
    }

    /// <summary>A grid whose sensors are too short-sighted to see the target, so that the air is nearly free.</summary>
    private static Deployment Quiet(params string[] settings) =>
        Bench.Grid(["models.hc-sr04.max_range_m=0.05", "simulation.outliers=0", "protocol=central", .. settings]);

    /// <summary>For each of many probes from s1, how often east got it at once, and how often later.</summary>
    private static (int OnTime, int Late)[] Probe(params string[] settings)
    {
        using Bench bench = new(Quiet(settings));
        return [.. Enumerable.Range(0, Probes).Select(i =>
        {
            bench.RunUntil((i * 0.1) + 0.03);
            int before = Heard(bench, "east");
            SendProbe(bench, "s1");
            bench.Network.Events.RunUntil(bench.Frames[^1].TimeUs + Airtime.Us(FrameHeader.Bytes) + 2000);
            int onTime = Heard(bench, "east") - before;
            bench.RunUntil((i * 0.1) + 0.1);
            return (onTime, Heard(bench, "east") - before - onTime);
        })];
    }

    /// <summary>A probe is too short to be a frame, so each arrival is counted as malformed.</summary>
    private static void SendProbe(Bench bench, string id) =>
        bench.Network.Air.Send(bench.Network.Board(id).Node, new byte[FrameHeader.Bytes]);

    private static int Heard(Bench bench, string id) => bench.Network.Board(id).Mote.Health.Malformed;
}
