using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.HostTests.Deployments;
using NanoMote.HostTests.Simulation;
using NanoMote.Monitor;

namespace NanoMote.HostTests.Monitor;

public sealed class LogTests : IDisposable
{
    private readonly Tool _tool = new();
    private readonly Watch _watch = new(Bench.Grid());

    private string Log => _tool.PathOf("run.log");

    public void Dispose()
    {
        _watch.Dispose();
        _tool.Dispose();
    }

    [Fact]
    public void A_log_gives_back_what_was_seen_live()
    {
        _watch.Record(20, Log);

        Assert.Equal(Lines(_watch.Events), Lines(new LogReader(Log).Events()));
        Assert.Equal(LogExport.Track(_watch.Events), LogExport.Track(new LogReader(Log).Events()));
        Assert.InRange(LogExport.Track(_watch.Events).Count(), 30, 40);
    }

    [Fact]
    public void A_log_cut_at_any_byte_keeps_every_whole_record_and_can_be_added_to()
    {
        byte[] whole = File.ReadAllBytes(_watch.Record(6, Log));
        string[] all = Lines(_watch.Events);
        _watch.Events.Clear();
        byte[] more = File.ReadAllBytes(_watch.Record(1, Log))[whole.Length..];
        int last = all.Length;
        for (int length = whole.Length - 1; length > whole.Length - 300; length--)
        {
            File.WriteAllBytes(Log, [.. whole[..length], .. more]);
            string[] read = Lines(new LogReader(Log).Events());
            int kept = read.Length - _watch.Events.Count;

            Assert.InRange(kept, last - 1, last);
            Assert.Equal([.. all[..kept], .. Lines(_watch.Events)], read);
            last = kept;
        }

        Assert.InRange(all.Length - last, 3, 300 / RecordWriter.HeaderBytes);
    }

    [Fact]
    public void A_full_disk_is_trouble_until_there_is_room_and_costs_only_what_came_meanwhile()
    {
        byte[] header = new LogHeader(_watch.Plan.Field.Deployment, 1).ToBytes();
        using SmallDisk disk = new() { Room = 2003 };
        using LogWriter log = new(disk, "run.log");

        _watch.Run(20, log);
        Assert.Equal(TroubleKind.Log, Assert.Single(_watch.Now.Troubles).Kind);
        disk.Room = int.MaxValue;
        _watch.Run(5, log);

        File.WriteAllBytes(Log, [.. header, .. disk.ToArray()]);
        LogReader reader = new(Log);
        Assert.Empty(_watch.Now.Troubles);
        Assert.Equal(log.LostRecords, Assert.Single(reader.Events().OfType<GapEvent>()).Records);
        Assert.Equal(log.Records, Lines(reader.Events()).Length);
        Assert.NotEqual(0, reader.SkippedBytes);
    }

    [Fact]
    public void Recording_never_writes_into_another_file()
    {
        byte[] before = File.ReadAllBytes(_watch.Record(1, Log));

        Assert.Throws<InputException>(() => LogWriter.Open(Log, new LogHeader(Bench.Grid("step_s=1"), 1)));
        Assert.Equal(before, File.ReadAllBytes(Log));
    }

    [Theory]
    [InlineData(0, "this is not a log")]
    [InlineData(10, "is newer than this program")]
    [InlineData(17, "damaged or cut short")]
    [InlineData(100, "damaged or cut short")]
    public void A_header_that_cannot_be_read_is_refused(int spoiltByte, string message)
    {
        byte[] bytes = File.ReadAllBytes(_watch.Record(1, Log));
        bytes[spoiltByte] ^= 1;
        File.WriteAllBytes(Log, bytes);

        Outcome outcome = Tool.Run("replay", Log, "--json");

        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    /// <summary>The sample must never be made again: it stands for the logs that users have.</summary>
    [Fact]
    public void A_log_of_format_1_still_gives_the_same_files()
    {
        string sample = Checkout.PathOf("HostTests/Tools/Monitor/Samples/format-1");
        string[] names = ["track", "readings", "health"];

        Tool.Json("replay", $"{sample}.nmlog", "--out", _tool.PathOf("track"), "--readings", _tool.PathOf("readings"), "--health",
            _tool.PathOf("health"));

        Assert.All(names, name => Assert.Equal(File.ReadAllText($"{sample}.{name}.csv"), File.ReadAllText(_tool.PathOf(name))));
        Assert.Equal(8, new LogReader($"{sample}.nmlog").Events().Select(news => news.GetType()).Distinct().Count());
    }

    [Fact]
    public void Recording_goes_on_in_a_log_of_format_1()
    {
        File.Copy(Checkout.PathOf("HostTests/Tools/Monitor/Samples/format-1.nmlog"), Log);
        byte[] before = File.ReadAllBytes(Log);
        LogHeader old = new LogReader(Log).Header;
        Deployment field = old.Deployment with { Faults = old.Deployment.Faults with { ComputeTime = null } };

        LogWriter.Open(Log, old with { Deployment = field }).Dispose();

        Assert.Equal(before, File.ReadAllBytes(Log));
    }

    [Fact]
    public void Playback_shows_the_same_moment_whether_it_is_reached_forwards_or_backwards()
    {
        LogReader log = new(_watch.Record(30, Log));
        using Playback playback = new(log, log.Events, 1);
        double startS = playback.Snapshot().Playback!.StartS;
        TrackPoint At(double seconds)
        {
            playback.Control(isPaused: true, null, startS + seconds);
            return playback.Snapshot().Targets.Single().Point;
        }

        (TrackPoint early, TrackPoint late, TrackPoint again) = (At(10), At(25), At(10));

        Assert.Equal(early, again);
        Assert.Equal(15, late.TimeS - early.TimeS, 0.001);
    }

    private static string[] Lines(IEnumerable<GatewayEvent> events) =>
        [.. events.OfType<StepEvent>().Select(news => $"{news.GetType().Name} {news.Step} {news.ArrivedS}")];

    /// <summary>Writes as much as fits, and then fails.</summary>
    private sealed class SmallDisk : MemoryStream
    {
        public int Room { get; set; }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            int fits = (int)Math.Min(buffer.Length, Room - Length);
            Write(buffer.ToArray(), 0, fits);
            if (fits < buffer.Length)
            {
                throw new IOException("No space left on device");
            }
        }
    }
}
