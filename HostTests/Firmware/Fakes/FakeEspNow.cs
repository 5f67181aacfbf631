using NanoMote.Declarations;

namespace NanoMote.HostTests.Firmware;

/// <summary>The ESP-NOW driver: one controller, 20 peers, one send status, and a queue of ten that drops its oldest.</summary>
internal sealed class FakeEspNow(FakeChip chip) : IEspNow
{
    private const int NoMemory = 0x3067;
    private const int PeersFull = 0x3068;
    private const int UnknownPeer = 0x3069;
    private const int Internal = 0x306A;
    private const int PeerExists = 0x306B;
    private const int WrongChannel = 0x306D;

    private readonly Queue<byte[]> _queue = [];
    private readonly Dictionary<string, int> _peers = [];
    private Action? _received;
    private Action? _sent;

    public List<byte[]> Sent { get; } = [];

    public bool IsInFlight { get; private set; }

    public int Overflows { get; private set; }

    public int Opens { get; private set; }

    public bool FailsToOpen { get; set; }

    /// <summary>Every read gives a timestamp as the packet's length, for which the library cannot allocate.</summary>
    public bool HasFaultyRead { get; set; }

    /// <summary>So many sends to come find no memory.</summary>
    public int Refusals { get; set; }

    /// <summary>So many sends to come never say that they are done.</summary>
    public int LostCompletions { get; set; }

    /// <summary>So many packets to come are queued without a notice.</summary>
    public int LostNotices { get; set; }

    public int Waiting => _queue.Count;

    public int Open(Action received, Action sent)
    {
        Opens++;
        if (FailsToOpen)
        {
            return Internal;
        }

        (_received, _sent) = _received is null ? (received, sent) : throw new InvalidOperationException("a second controller");
        return 0;
    }

    public void Close()
    {
        (_received, _sent, IsInFlight, Overflows) = (null, null, false, 0);
        _peers.Clear();
        _queue.Clear();
    }

    public int AddPeer(byte[] mac, int channel) =>
        _peers.Count == 20 ? PeersFull : _peers.TryAdd(Convert.ToHexString(mac), channel) ? 0 : PeerExists;

    public int Send(byte[] mac, byte[] data, int length)
    {
        if (!_peers.TryGetValue(Convert.ToHexString(mac), out int channel))
        {
            return UnknownPeer;
        }

        if (channel != 0 && channel != chip.Wifi.Channel)
        {
            return WrongChannel;
        }

        if (Refusals > 0)
        {
            Refusals--;
            return NoMemory;
        }

        if (IsInFlight)
        {
            chip.Misuse("Two sends were in flight.");
        }

        byte[] frame = data[..length];
        Sent.Add(frame);
        IsInFlight = true;
        chip.At(chip.Room.Broadcast(chip, length, other => other.EspNow.Hear(frame)), Complete);
        return 0;
    }

    public byte[]? Read()
    {
        _queue.TryDequeue(out byte[]? frame);
        return HasFaultyRead ? throw new InsufficientMemoryException() : frame;
    }

    public void Hear(byte[] frame)
    {
        if (_received is null)
        {
            return;
        }

        if (_queue.Count == 10)
        {
            _queue.Dequeue();
            Overflows++;
        }

        _queue.Enqueue([.. frame]);
        if (LostNotices > 0)
        {
            LostNotices--;
        }
        else
        {
            chip.Post(Notify);
        }
    }

    private void Notify()
    {
        try
        {
            _received?.Invoke();
        }
        catch (InsufficientMemoryException)
        {
            // It ends the event thread, and the next event gets a new one.
        }
    }

    private void Complete()
    {
        IsInFlight = false;
        if (LostCompletions > 0)
        {
            LostCompletions--;
        }
        else
        {
            chip.Post(() => _sent?.Invoke());
        }
    }
}
