using System.Text;
using NanoMote.Coding;
using NanoMote.HostTests.Motes;
using NanoMote.HostTests.Simulation;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.HostTests.Configuration;

public class PowerCutTests
{
    private const int RecordBytes = 24;

    private static readonly NetworkPlan _plan = new(Bench.Grid(), new Seeds(1, 0));

    public static TheoryData<Remains> Kinds => [.. Enum.GetValues<Remains>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_cut_at_any_byte_of_flashing_and_then_of_the_boot_leaves_the_old_or_the_new_configuration(Remains remains)
    {
        (byte[] old, byte[] next, byte[] third) = (FileOf("s1"), FileOf("east"), FileOf("s3"));
        HashSet<string> seen = [];
        for (int cut = 0; cut <= 2 * next.Length; cut++)
        {
            for (int bootCut = cut % 7; bootCut <= next.Length; bootCut += 7)
            {
                CutFlash flash = new(remains);
                Flash(flash, old);
                new StoredCounters(flash).Save(5 * Link.CounterBlock);
                Assert.False(flash.Survives(cut, () => Flash(flash, next)));
                flash.Survives(bootCut, () => Boot(flash));

                string id = Boot(flash);
                Assert.Equal(cut >= next.Length ? "east" : "s1", id);
                Assert.Equal(5 * Link.CounterBlock, new StoredCounters(flash).Load());
                seen.Add(id);

                // The boot has mended the copies, so the next flashing is as safe as the first.
                flash.Survives(third.Length / 2, () => Flash(flash, third));
                Assert.Equal(id, Boot(flash));
            }
        }

        Assert.Equal(2, seen.Count);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void No_counter_is_used_twice_whatever_bytes_two_cuts_in_a_row_fall_on(Remains remains)
    {
        MoteConfig config = new LoadedMote(FileOf("s1")).File.Mote!;
        for (int first = 0; first <= 3 * RecordBytes; first++)
        {
            for (int second = 0; second <= RecordBytes; second++)
            {
                CutFlash flash = new(remains);
                using FakeBoard board = new();
                int floor = 0;
                void BootAndSend()
                {
                    StoredCounters store = new(flash);
                    Assert.True(store.LoadStepFloor() >= floor);
                    MotePorts ports = new(board, board, board, board.Ports.Authenticator, store);
                    Link link = new(config, ports, new MoteHealth());
                    link.Start();
                    link.Send(FrameKind.Report, 0, 0, [], 0);
                    store.SaveStepFloor(floor + 1000);
                    floor += 1000;
                }

                Assert.False(flash.Survives(first, () => Array.ForEach([BootAndSend, BootAndSend], (Action boot) => boot())));
                Assert.False(flash.Survives(second, BootAndSend));
                BootAndSend();
                BootAndSend();

                int[] counters = [.. board.Sent.Select(frame => frame.Header.Counter)];
                Assert.All(counters.Zip(counters[1..]), pair => Assert.True(pair.Second - pair.First >= Link.CounterBlock));
            }
        }
    }

    [Fact]
    public void A_record_that_decays_after_its_counters_were_used_does_not_give_them_again()
    {
        CutFlash flash = new(Remains.Nothing);
        StoredCounters store = new(flash);
        store.Save(Link.CounterBlock);
        store.Save(2 * Link.CounterBlock);
        byte[] newest = flash.Read(StoredFile.CountersA);
        newest[6] ^= 1;
        flash.Write(StoredFile.CountersA, newest);

        Assert.Equal(2 * Link.CounterBlock, new StoredCounters(flash).Load());
    }

    [Fact]
    public void An_ordinary_boot_writes_nothing()
    {
        CutFlash flash = new(Remains.Nothing);
        Flash(flash, FileOf("west"));

        Assert.Equal("west", Boot(flash));
        Assert.Equal(0, new StoredCounters(flash).Load());
        Assert.Equal(2, flash.Writes);
    }

    [Fact]
    public void A_file_for_newer_firmware_is_reported_and_not_passed_over_for_the_old_one()
    {
        CutFlash flash = new(Remains.Nothing);
        Assert.Equal(ConfigFault.Missing, new StoredConfig(flash).Reader.Fault);
        byte[] newer = FileOf("s1");
        Flash(flash, newer);
        newer[7]++;
        flash.Write(StoredFile.ConfigA, ConfigWriter.SetChecksum(newer));

        Assert.Equal(ConfigFault.TooNew, new StoredConfig(flash).Reader.Fault);
    }

    private static byte[] FileOf(string id) => _plan.ConfigurationOf(_plan.Field.Nodes.Single(node => node.Id == id));

    private static void Flash(CutFlash flash, byte[] file)
    {
        flash.Write(StoredFile.ConfigA, file);
        flash.Write(StoredFile.ConfigB, file);
    }

    private static string Boot(CutFlash flash)
    {
        ConfigReader reader = new StoredConfig(flash).Reader;
        MoteFile file = new(reader);
        Assert.Equal(ConfigFault.None, reader.Fault);
        return Encoding.UTF8.GetString(file.Id);
    }
}
