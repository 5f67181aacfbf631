using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.HostTests.Deployments;
using NanoMote.HostTests.Motes;
using NanoMote.Leaders;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Coding;

/// <summary>Version 1 on the air. The expected bits were worked out from docs/frames.md, and must never change.</summary>
public sealed class GoldenFrameTests
{
    [Fact]
    public void A_schedule_with_its_authentication_tag()
    {
        const string Golden = "21 BEEF FFFF 0011 00004002 00000008 49C2 0005 012C 642960E1CCA7EC15";
        ScheduleMessage schedule = new(2) { Steps = 9, SettledSteps = 7, Count = 2, Sensors = { [0] = 5, [1] = 300 } };
        FrameHeader header = new()
        {
            Kind = FrameKind.Schedule,
            Network = 0xBEEF,
            Destination = FrameHeader.Everyone,
            Source = 17,
            Counter = 0x4002,
            Step = 8,
        };
        using HmacAuthenticator authenticator = new([.. Enumerable.Range(0, 32).Select(i => (byte)i)]);

        Assert.Equal(
            Golden.Replace(" ", ""), Convert.ToHexString(Forge.Frame(authenticator, header, Forge.Body(schedule.Write))));
        Assert.Contains(Golden, File.ReadAllText(Checkout.PathOf("docs/frames.md")));
    }

    [Fact]
    public void A_report_of_three_steps()
    {
        ReportMessage report =
            new(3) { Count = 3, Samples = { [0] = Sample.Of(100, 0), [1] = Sample.None, [2] = Sample.Of(-3, 64) } };
        ReportMessage read = new(3);

        Holds("0010  1 0 100011001000  0  1 1 01000000 100000000101", report.Write, read.TryRead, read.Write);
    }

    [Fact]
    public void The_readings_of_two_sensors()
    {
        ReadingsMessage readings = new(), read = new();
        readings.Add(7, Sample.Of(1, 0));
        readings.Add(40, Sample.Of(2000, 0));

        Holds(
            "0001  100101 0 100000000010  0 1100010 0 0 1011110100000",
            bits => readings.Write(bits, 10), bits => read.TryRead(bits, 10), bits => read.Write(bits, 10));
    }

    [Fact]
    public void A_checkpoint_with_an_absent_leader()
    {
        GaussianMixture belief = new(1) { Count = 1, Weights = { [0] = 1 } };
        (belief.Components[0].Mean[0], belief.Components[0].Mean[1]) = (1 << 23, 1 << 22);
        (belief.Components[0].Factor[0], belief.Components[0].Factor[4], belief.Components[0].Factor[5]) =
            (40_000, -8192, 49_152);
        Checkpoint state = new(1) { Step = 8, Missing = 2, Memory = { [2] = 1 } }, read = new(1);
        state.Belief.Capture(belief);
        state.Absent.Add(3, 11);

        Holds(
            "010 011  1 1 011 1111111  010 0000000000000011 00100  1  01101 0110000000000 0101000000000 1100 1001 1101  11000",
            bits => state.Write(bits, 9), bits => read.TryRead(bits, 9), bits => read.Write(bits, 9));
    }

    [Fact]
    public void An_estimate()
    {
        EstimatesMessage estimates = new(1), read = new(1);
        estimates.Add(
            8, TrackState.Tracking,
                new() { X = 1 << 23, Y = 1 << 22, VarX = 65535L * 65535, VarY = 32767 * 32767, U = 4096, V = -2048 });

        Holds(
            "1 1  01 01011 011000000000000 010100000000000 01000000 110000 0111111 100100 100001",
            bits => estimates.Write(bits, 8), bits => read.TryRead(bits, 8), bits => read.Write(bits, 8));
    }

    [Fact]
    public void The_kinds_keep_their_numbers() => Assert.Equal(
        "Schedule Report Ack Readings RoutedSchedule DetectionReport Estimates Checkpoint Vector Request Claim Handoff Query "
        + "Answer Fragment Alarm Sync TimeRequest TimeAnswer",
        string.Join(' ', Enumerable.Range(1, 16).Concat([28, 29, 30]).Select(number => (FrameKind)number)));

    private static void Holds(string golden, Action<BitWriter> write, Func<BitReader, bool> read, Action<BitWriter> writeAgain)
    {
        byte[] bytes = [.. golden.Replace(" ", "").Chunk(8).Select(bits => Convert.ToByte(new string(bits).PadRight(8, '0'), 2))];
        BitReader reader = new(bytes);
        reader.Begin(bytes, 0, bytes.Length);

        Assert.Equal(bytes, Forge.Body(write));
        Assert.True(read(reader));
        Assert.Equal(bytes, Forge.Body(writeAgain));
    }
}
