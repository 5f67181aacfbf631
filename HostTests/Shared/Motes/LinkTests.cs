using System.Security.Cryptography;
using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.HostTests.Motes;

public sealed class LinkTests : IDisposable
{
    private readonly FakeBoard _board = new();
    private readonly MoteHealth _health = new();

    [Fact]
    public void A_frame_ends_with_the_start_of_its_hmac_and_opens_at_its_destination_alone()
    {
        byte[] frame = Send(Start(1), 2, 10);
        Link receiver = Start(2);

        Assert.Equal(HMACSHA256.HashData(new byte[] { 1, 2, 3 }, frame[..^8])[..8], frame[^8..]);
        Assert.False(Start(3).Concerns(frame, frame.Length));
        Assert.True(receiver.Concerns(frame, frame.Length) && receiver.TryOpen(frame, frame.Length));
        Assert.Equal((1, 10, 0xAB), (receiver.Received.Source, receiver.Received.Step, receiver.Body.Read(8)));
    }

    [Theory]
    [InlineData(int.MinValue, false)]
    [InlineData(7, false)]
    [InlineData(8, true)]
    [InlineData(11, true)]
    [InlineData(12, false)]
    [InlineData(int.MaxValue, false)]
    public void A_frame_is_fresh_from_two_steps_back_to_one_ahead(int step, bool fresh)
    {
        byte[] frame = Send(Start(1), 2, step);
        Link receiver = Start(2);

        Assert.True(receiver.TryOpen(frame, frame.Length));
        Assert.Equal(fresh, receiver.IsFresh(10_500));
    }

    [Fact]
    public void A_motes_own_frame_counts_as_a_replay()
    {
        Link link = Start(1);
        byte[] frame = Send(link, FrameHeader.Everyone, 10);

        Assert.False(link.TryOpen(frame, frame.Length));
        Assert.Equal(1, _health.Replayed);
    }

    [Fact]
    public void Counters_are_reserved_by_the_block_and_never_reused_after_a_reboot()
    {
        foreach (int frames in new[] { 1, 0, Link.CounterBlock, Link.CounterBlock + 1, 1 })
        {
            Link link = Start(1);
            for (int i = 0; i < frames; i++)
            {
                Send(link, 2, 0);
            }
        }

        Assert.Equal(_board.Sent.Count, _board.Sent.DistinctBy(frame => frame.Header.Counter).Count());
        Assert.Equal(5, _board.Flash.Writes);
    }

    [Fact]
    public void A_body_that_does_not_fit_is_counted_and_not_sent()
    {
        Link link = Start(1);
        BitWriter body = link.Compose();
        for (int i = 0; i <= FrameHeader.MaxBodyBytes; i++)
        {
            body.Write(0, 8);
        }

        link.Send(FrameKind.Report, 2, 0);

        Assert.Empty(_board.Sent);
        Assert.Equal(1, _health.Undelivered);
    }

    public void Dispose() => _board.Dispose();

    private Link Start(int address)
    {
        MoteConfig config =
            new(new Timetable { StepMs = 1000, FreshSteps = 2 }, new TimeConfig()) { Address = address, Peers = 2 };
        Link link = new(config, _board.Ports, _health);
        link.Start();
        return link;
    }

    private byte[] Send(Link link, int destination, int step)
    {
        link.Compose().Write(0xAB, 8);
        link.Send(FrameKind.Report, destination, step);
        return _board.Sent[^1].Bytes;
    }
}
