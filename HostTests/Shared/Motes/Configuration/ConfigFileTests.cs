using System.Text;
using NanoMote.Conformance;
using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.HostTests.Deployments;
using NanoMote.HostTests.Motes;
using NanoMote.HostTests.Simulation;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.HostTests.Configuration;

public class ConfigFileTests
{
    // The gateway "door" of the format-1 deployment sample.
    private static readonly byte[] _frozen = FrozenConfiguration.Bytes();

    public static TheoryData<string> Protocols => [.. Choices.PlainProtocols];

    [Fact]
    public void A_format_1_file_keeps_its_meaning()
    {
        LoadedMote loaded = new(_frozen);
        (MoteConfig mote, HardwareConfig board, LeaderConfig leader) = (loaded.File.Mote!, loaded.File.Hardware, loaded.Leader!);

        Assert.Null(loaded.Problem);
        Assert.Equal(("door", MoteRole.Gateway), (Encoding.UTF8.GetString(loaded.File.Id), loaded.File.Role));
        Assert.Equal((SensorDriver.HcSr04, 25, 26, 6000, 200),
            (board.Driver, board.TriggerPin, board.InputPin, board.MaxRangeMm, board.AirDeciC));
        Assert.Equal((UplinkKind.Serial, 17, 16, 115200), (board.Uplink, board.UplinkTxPin, board.UplinkRxPin, board.UplinkBaud));
        Assert.Equal(Units.Span / 4, board.Counts(3000));
        Assert.Equal((4, 250, 3, 8), (mote.Address, mote.Timetable.StepMs, mote.Timetable.Slots, mote.Timetable.WatchSteps));
        Assert.Equal((4, 82, 1), (mote.Sensor!.Leader, mote.Sensor.LeadMs, mote.Sensor.BatchSteps));
        Assert.Equal((ProtocolKind.Central, 96, 16, Units.Span),
            (leader.Protocol, leader.Particles, leader.CoastLimitSteps, leader.Area.MaxX));
        Assert.Equal((8, 256, 3, 96),
            (leader.Exchange.Bins, leader.Exchange.WidestBinQ8, leader.Mixture.Components, leader.Mixture.Kernels));
        Assert.IsType<JumpMarkovMotion>(leader.Motion);
        Assert.Equal(Units.Span / 4, leader.Start!.Mean[0]);
        SensorTable table = leader.Neighbourhood.Sensors;
        Assert.Equal(["RssSensor", "BinarySensor", "AmplitudeSensor", "RangeSensor"], table.Model.Select(
            i => table.Models[i].GetType().Name));
        Assert.Equal([0, 1, 3, 4], leader.Neighbourhood.SensorAddress);
        Assert.Equal((-3 * 256, 1398101), (table.Gain[0], table.X[1]));
    }

    [Fact]
    public void Every_truncation_and_every_flipped_bit_is_refused()
    {
        for (int i = 0; i < _frozen.Length; i++)
        {
            Assert.Equal(i == 0 ? ConfigFault.Missing : ConfigFault.Truncated, FaultOf(_frozen[..i]));
            for (int bit = 0; bit < 8; bit++)
            {
                byte[] file = [.. _frozen];
                file[i] ^= (byte)(1 << bit);
                Assert.InRange(FaultOf(file), ConfigFault.NotAConfiguration, ConfigFault.Damaged);
            }
        }
    }

    [Fact]
    public void What_only_newer_firmware_understands_is_refused_unless_it_is_zero()
    {
        Assert.Equal(ConfigFault.None, FaultOf(Put(Identity(MoteRole.Tag, []), 0, 0).Finish()));
        Assert.Equal(ConfigFault.TooNew, FaultOf(Put(Identity(MoteRole.Tag, []), 0, 1).Finish()));
        Assert.Equal(ConfigFault.TooNew, FaultOf(Open(Identity(MoteRole.Tag, []), ConfigSection.Unknown).Finish()));
        Assert.Equal(ConfigFault.TooNew, FaultOf(ConfigWriter.TagFile("b", new() { Driver = (SensorDriver)99 })));
        Assert.Equal(ConfigFault.OutOfRange, FaultOf(ConfigWriter.TagFile("b", new() { Channel = 99 })));
        Assert.Equal(ConfigFault.Malformed, FaultOf(Identity(MoteRole.Sensor, new byte[32]).Finish()));
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(7, 0, 1)]
    [InlineData(0, 7, 2)]
    public void Optional_values_are_written_up_to_the_last_that_is_not_zero(int first, int second, int written)
    {
        ConfigWriter writer = Open(new(), ConfigSection.Sensor);
        int emptyLength = writer.Finish().Length;
        writer.Optional(first, 0, 9);
        writer.Optional(second, 0, 9);
        ConfigReader reader = new(writer.Finish());
        reader.Open(ConfigSection.Sensor);

        Assert.Equal(emptyLength + written, writer.Finish().Length);
        Assert.Equal((first, second, ConfigFault.None), (reader.Optional(5, 0, 9), reader.Optional(5, 0, 9), reader.Fault));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_file_with_forged_values_is_refused_or_runs_among_its_neighbours_without_a_crash(string protocol)
    {
        const int Trials = 4000;
        Deployment field = DeploymentFile.Load(CompatibilityTests.Format1,
            [$"protocol={protocol}", "gateway=door", "filter.particles=16", "target.start.known=true",
                "simulation.steps=12", "radio.loss=0", "faults.compute_time=false"]);
        using Bench bench = new(field);
        bench.Network.RunThrough(12);
        Random random = new(1);
        int accepted = 0;
        HashSet<string?> crashes = [];
        for (int trial = 0; trial < Trials; trial++)
        {
            Node node = bench.Network.Plan.Field.Nodes[trial % 4 == 0 ? 1 : trial % 4 == 1 ? 2 : 4];
            LoadedMote loaded = new(Forge(bench.Network.Plan.ConfigurationOf(node), random));
            if (loaded.Problem is null)
            {
                accepted++;
                crashes.Add(Record.Exception(() => Replay(bench, loaded, random.Next(1 << 23)))?.ToString());
            }
        }

        Assert.True(crashes.SetEquals([null]), string.Join('\n', crashes));
        Assert.InRange(accepted, Trials / 10, Trials * 9 / 10);
    }

    private static void Replay(Bench bench, LoadedMote loaded, int reading)
    {
        using FakeBoard board = new() { Reading = reading };
        Mote mote = loaded.Create(new MotePorts(board, board, board, bench.Network.Authenticator, board.Flash), bench.Network);
        mote.Start(0);
        foreach (Sniffed frame in bench.Frames)
        {
            board.RunUntil(mote, frame.TimeUs / 1000);
            mote.OnFrame(frame.Bytes, frame.Bytes.Length);
        }
    }

    private static ConfigWriter Identity(MoteRole role, byte[] key)
    {
        ConfigWriter writer = Open(new(), ConfigSection.Identity);
        writer.Bytes([.. "x"u8], 0, 0);
        writer.Choice((int)role);
        writer.Bytes(key, 0, 0);
        return writer;
    }

    private static ConfigWriter Open(ConfigWriter writer, ConfigSection section)
    {
        writer.Open(section);
        return writer;
    }

    private static ConfigWriter Put(ConfigWriter writer, params long[] values)
    {
        Array.ForEach(values, value => writer.Long(value, 0, 0));
        return writer;
    }

    private static ConfigFault FaultOf(byte[] file) => new LoadedMote(file).Reader.Fault;

    /// <summary>
    /// Replaces up to three of a file's values with extreme ones, and makes its lengths and checksum right again.
    /// </summary>
    private static byte[] Forge(byte[] file, Random random)
    {
        ConfigReader reader = new(file);
        LoadedMote whole = new(file);
        List<(ConfigSection Tag, List<long> Values)> sections = [];
        for (ConfigSection tag = ConfigSection.Timetable; tag < ConfigSection.Unknown; tag++)
        {
            if (reader.TryOpen(tag))
            {
                sections.Add((tag, []));
                while (reader.HasMore)
                {
                    sections[^1].Values.Add(reader.Long(0, long.MinValue, long.MaxValue));
                }
            }
        }

        for (int n = random.Next(1, 4); n > 0; n--)
        {
            (_, List<long> values) = sections.SelectMany(section => section.Values.Select(_ => section)).ElementAt(
                random.Next(sections.Sum(section => section.Values.Count)));
            int i = random.Next(values.Count);
            long[] extremes = [0, 1, -1, 2, values[i] + 1, values[i] - 1, 1L << random.Next(
                9), 1L << random.Next(44), -(1L << random.Next(32))];
            values[i] = extremes[random.Next(extremes.Length)];
        }

        ConfigWriter forged = Identity(whole.File.Role, whole.File.Key);
        sections.ForEach(section => Put(Open(forged, section.Tag), [.. section.Values]));
        return forged.Finish();
    }
}
