using NanoMote.Coding;
using NanoMote.HostTests.Simulation;
using NanoMote.Motes;

namespace NanoMote.HostTests.Motes;

public sealed class ArqTests : IArqReceiver, IUpstream, IDisposable
{
    private const int Payload = 0xAB;

    private readonly FakeBoard _board = new();
    private readonly MoteHealth _health = new();
    private readonly Arq _arq;
    private int _accepted;

    public ArqTests()
    {
        Link link = new(new MoteConfig(new Timetable(), new TimeConfig()) { Address = 1, Peers = 2 }, _board.Ports, _health);
        link.Start();
        _arq = new Arq(link, this, 10, _health, new NetworkClock(_board), 2);
    }

    [Fact]
    public void A_duplicate_is_acknowledged_again_but_accepted_only_once()
    {
        Assert.True(Receive(7, Payload));
        Assert.True(Receive(7, Payload));
        Assert.True(Receive(8, Payload));

        Assert.Equal(new byte[] { 7, 7, 8 }, _board.SentOf(FrameKind.Ack).Select(SequenceOf));
        Assert.Equal(2, _accepted);
    }

    [Fact]
    public void A_malformed_payload_gets_no_ack_and_does_not_use_up_its_sequence_number()
    {
        Assert.False(Receive(7, Payload + 1));
        Assert.Empty(_board.Sent);
        Assert.Equal(0, _accepted);

        Assert.True(Receive(7, Payload));
        Assert.Equal(1, _accepted);
    }

    [Theory]
    [InlineData(2, 0, true)]
    [InlineData(3, 0, false)]
    [InlineData(2, 1, false)]
    public void Only_the_destinations_ack_of_the_same_sequence_number_ends_the_retries(int source, byte sequence, bool ends)
    {
        _arq.Compose().Write(Payload, 8);
        _arq.SendWatched(FrameKind.Handoff, 2, 0);

        Assert.True(_arq.TryTakeAck(new FrameHeader { Source = source }, Reader(sequence)));
        RetryUntilIdle();

        Assert.Equal(ends ? 1 : 5, _board.Sent.Count);
        Assert.Equal(ends ? Delivery.Delivered : Delivery.Undelivered, _arq.TakeDelivery());
    }

    [Fact]
    public void A_payload_for_the_gateway_tries_one_other_next_hop_and_is_then_given_up()
    {
        _arq.Compose().Write(Payload, 8);
        _arq.SendUpstream(FrameKind.Readings, 0);
        RetryUntilIdle();

        Assert.Equal([2, 2, 2, 2, 2, 3, 3, 3, 3, 3], _board.Sent.Select(frame => frame.Header.Destination));
        Assert.Single(_board.Sent.DistinctBy(SequenceOf));
        Assert.Equal(1, _health.Undelivered);
    }

    public void Dispose() => _board.Dispose();

    bool IArqReceiver.TryRead(FrameHeader header, BitReader body) => body.Read(8) == Payload && body.EndedCleanly();

    void IArqReceiver.Accept(FrameHeader header, long nowMs) => _accepted++;

    int IUpstream.NextHopAfter(int address) => address == 2 ? 3 : 2;

    private static byte SequenceOf(Sniffed frame) => frame.Bytes[FrameHeader.Bytes];

    private static BitReader Reader(params byte[] body)
    {
        BitReader reader = new(body);
        reader.Begin(body, 0, body.Length);
        return reader;
    }

    private bool Receive(params byte[] body) => _arq.TryReceive(this, new FrameHeader { Source = 2 }, Reader(body), 0);

    private void RetryUntilIdle()
    {
        for (int i = 0; i < 100 && _arq.NextMs != Timetable.Never; i++)
        {
            _arq.Tick(_arq.NextMs);
        }
    }
}
