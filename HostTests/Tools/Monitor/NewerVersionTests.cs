using System.Buffers.Binary;
using System.IO.Hashing;
using NanoMote.Coding;
using NanoMote.HostTests.Cli;
using NanoMote.HostTests.Motes;
using NanoMote.HostTests.Simulation;
using NanoMote.Monitor;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Monitor;

/// <summary>What the operator is told of a mote whose firmware is newer than the rest.</summary>
public sealed class NewerVersionTests : IDisposable
{
    private readonly Tool _tool = new();
    private readonly Watch _watch = new(Bench.Grid("monitor.health_every_s=10"));

    public void Dispose()
    {
        _watch.Dispose();
        _tool.Dispose();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Newer_frames_are_dropped_and_given_as_a_cause_of_their_sender_s_silence(bool sends)
    {
        SimulatedNetwork network = _watch.Link.Network;
        byte[] last = [];
        network.Air.Sniffer = (_, frame) => last = frame;
        network.Events.Schedule(1, network.Board("s1").Kill);
        for (int seconds = 0; seconds < 60; seconds++)
        {
            _watch.Run(1);
            FrameHeader header = new Sniffed(0, last).Header;
            (header.Source, header.Destination) = (network.Board("s1").Node.Address, FrameHeader.Everyone);
            byte[] newer = Forge.Frame(network.Authenticator, header, []);
            newer[0] += 1 << 5;
            network.Board("west").Deliver(sends ? newer : last);
        }

        Trouble silence = Assert.Single(_watch.Now.Troubles);
        Assert.Equal(sends ? 60 : 0, network.Board("west").Mote.Health.Foreign);
        Assert.Equal("s1", silence.Mote);
        Assert.Equal(sends, silence.Text.Contains("another network or version", StringComparison.Ordinal));
    }

    [Fact]
    public void Newer_records_on_the_line_ask_for_an_update()
    {
        _watch.Run(1);

        new RecordDecoder(_watch.Plan).Decode(new StreamRecord(NewerRecord()), _watch.Link.NowMs).ForEach(_watch.View.Take);

        Assert.Contains("speaks version 2", Assert.Single(_watch.Now.Troubles).Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 2, "its records are of version 2")]
    [InlineData(3, 0, "some records are of version 2")]
    public void A_log_of_newer_records_is_refused_and_one_with_some_gets_a_warning(int readableS, int status, string message)
    {
        string log = _watch.Record(readableS, _tool.PathOf("run.log"));
        File.AppendAllBytes(log, NewerRecord());

        Outcome outcome = Tool.Run("replay", log, "--out", _tool.PathOf("track.csv"));

        Assert.Equal((status, status == 0), (outcome.Status, File.Exists(_tool.PathOf("track.csv"))));
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    private static byte[] NewerRecord()
    {
        RecordWriter writer = new();
        byte[] record = writer.Bytes[..writer.Finish(RecordKind.Hello, [], 0, 0)];
        record[2]++;
        BinaryPrimitives.WriteUInt32BigEndian(record.AsSpan(^4..), Crc32.HashToUInt32(record.AsSpan(..^4)));
        return record;
    }
}
