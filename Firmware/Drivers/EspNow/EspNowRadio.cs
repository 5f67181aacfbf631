using System;
using nanoFramework.EspNow;
using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>
/// ESP-NOW broadcast. Frames carry their own addresses, so the one peer is the broadcast address, and the limit of 20 peers
/// does not limit the network. The driver keeps a single send status, so a frame waits until the one before it has left.
/// </summary>
internal sealed class EspNowRadio : Radio
{
    public const int QueueFrames = 16;

    private const int SendTimeoutMs = 250;
    private const int MemoryRetryMs = 5;
    private const int MaxMemoryRetries = 10;
    private const int SweepMs = 1000;


    // ESP-IDF's ESP_ERR_ESPNOW_NO_MEM, ESP_ERR_NO_MEM and ESP_ERR_ESPNOW_CHAN.
    private const int NoMemory = 0x3067;
    private const int NoSystemMemory = 0x101;
    private const int WrongChannel = 0x306D;

    private readonly byte[] _everyone = { 255, 255, 255, 255, 255, 255 };
    private readonly FrameQueue _inbox = new(QueueFrames);
    private readonly FrameQueue _outbox = new(QueueFrames);
    private EspNowController? _controller;

    // The frame that the driver had no memory for, and how often.
    private byte[]? _refused;
    private int _refusals;

    // The event thread clears the flag. Until _sendMs, either a frame is in flight or a refused one waits.
    private bool _isInFlight;
    private long _sendMs;
    private long _sweepMs;
    private int _drops;

    private EspNowRadio(Board board)
        : base(board)
    {
    }

    public override int Drops =>
        _drops + _inbox.Drops + _outbox.Drops + (_controller == null ? 0 : _controller.ReceiveOverflowCount);

    public override bool AllowsSleep => !IsListening && !IsSending;

    public override bool IsUrgent => base.IsUrgent || _isInFlight;

    private bool IsSending => _isInFlight || _refused != null || _outbox.Count != 0;

    /// <inheritdoc cref="RadioMaker"/>
    public static Radio? Create(Board board)
    {
        if (board.Hardware.Radio != RadioKind.EspNow)
        {
            return null;
        }

        EspNowRadio radio = new(board);
        board.Add(radio);
        return radio;
    }

    public override void Send(byte[] frame, int length)
    {
        if (!IsOpen)
        {
            _drops++;
            return;
        }

        byte[] copy = new byte[length];
        Array.Copy(frame, 0, copy, 0, length);
        _outbox.Add(copy);

        // A sync frame says when it was sent, so it must not wait for the mote to finish.
        NextMs = 0;
        Serve(0);
    }

    /// <summary>The driver always receives, so a window costs no pass of the loop unless a sweep is due.</summary>
    public override void Listen(bool listening)
    {
        IsListening = listening;
        if (listening && IsOpen && _sweepMs < NextMs)
        {
            NextMs = _sweepMs;
        }
    }

    /// <summary>Takes only the frames that are there already, so that a flood cannot starve the timer.</summary>
    public override void Deliver(Mote mote)
    {
        for (int left = _inbox.Count; left > 0 && _inbox.Take() is { } frame; left--)
        {
            mote.OnFrame(frame, frame.Length);
        }
    }

    public override void Close()
    {
        EspNowController? controller = _controller;
        _controller = null;
        _isInFlight = false;
        for (byte[]? frame = _refused ?? _outbox.Take(); frame != null; frame = _outbox.Take())
        {
            _drops++;
        }

        _refused = null;
        _refusals = 0;
        if (controller != null)
        {
            _drops += controller.ReceiveOverflowCount;
            controller.Dispose();
        }
    }

    protected override void Open()
    {
        _controller = new EspNowController();
        try
        {
            _controller.ReadPacket(0);
        }
        catch (Exception)
        {
            // Some runtimes give a timestamp as the length, even of no packet. On the event thread that would go unnoticed.
            throw new RefusalException("this runtime's ESP-NOW is faulty: ReadPacket throws. Flash with another "
                + "--runtime-version, or set hardware.radio to udp.");
        }

        _controller.DataReceived += OnReceived;
        _controller.DataSent += OnSent;

        // With the channel named, a radio that an access point has moved reports an error.
        _controller.AddPeer(_everyone, (byte)Board.Hardware.Channel);
    }

    protected override void Poll(long nowMs)
    {
        if (_isInFlight && nowMs >= _sendMs)
        {
            Fail("a frame never left.");
            return;
        }

        if (!_isInFlight && (_refused == null ? _outbox.Count != 0 : nowMs >= _sendMs))
        {
            Transmit(_refused ?? _outbox.Take()!, nowMs);
        }

        if (IsListening && nowMs >= _sweepMs)
        {
            _sweepMs = nowMs + SweepMs;
            Sweep();
        }

        NextMs = IsSending ? _sendMs : IsListening ? _sweepMs : Timetable.Never;

        // The send may have completed, on the event thread, while NextMs was being worked out.
        if (!_isInFlight && _refused == null && _outbox.Count != 0)
        {
            NextMs = 0;
        }
    }

    protected override string Describe(Exception error) =>
        error is not EspNowException { EspErr: int code } ? error.Message
        : code == WrongChannel
            ? "the radio is not on channel " + Board.Hardware.Channel.ToString() + ". Check the access point's."
        : "ESP-NOW error " + code.ToString() + ".";

    private void Transmit(byte[] frame, long nowMs)
    {
        _refused = frame;
        _isInFlight = true;
        _sendMs = nowMs + SendTimeoutMs;
        try
        {
            _controller!.Send(_everyone, frame, frame.Length);
            _refused = null;
            _refusals = 0;
        }
        catch (EspNowException error)
        {
            if (error.EspErr is not (NoMemory or NoSystemMemory) || ++_refusals > MaxMemoryRetries)
            {
                throw;
            }

            _isInFlight = false;
            _sendMs = nowMs + MemoryRetryMs;
        }
    }

    /// <summary>
    /// The driver reads one packet for each notice, so after a lost notice every frame would come one frame late. Even an
    /// empty read allocates 1.5 KB, so this is not done after every frame.
    /// </summary>
    private void Sweep()
    {
        for (int i = 0; i < QueueFrames && _controller!.ReadPacket(0) is { } packet; i++)
        {
            OnReceived(this, packet);
        }
    }

    private void OnReceived(object sender, DataReceivedEventArgs packet)
    {
        // A longer packet is another system's, and sixteen of them would fill a third of the heap.
        if (IsListening && packet.DataLen <= FrameHeader.MaxFrameBytes)
        {
            _inbox.Add(packet.Data);
            Board.Runtime.Signal();
        }
    }

    private void OnSent(object sender, DataSentEventArgs outcome)
    {
        _isInFlight = false;
        Hurry();
    }
}
