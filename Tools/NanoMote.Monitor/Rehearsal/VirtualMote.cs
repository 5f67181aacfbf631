using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Monitor;

/// <summary>
/// One mote, booted from its configuration file. Its radio, sensor and line to the computer are messages; its flash is a few
/// files beside the configuration. A busy computer gives a process its turn tens of milliseconds late, which is enough to miss a
/// ping slot or a schedule. So the mote takes its inputs in the order of their times, with its clock showing each one's own.
/// Under the meter, that clock also moves on by the time that a board would take over each input.
/// </summary>
internal sealed class VirtualMote : IRadio, IClock, ISensor, IBytePort, IDiagnostics, IFileStore, IDisposable
{
    // A sensor's answer that takes longer has been lost.
    private const int TimeoutMs = 1000;

    private static readonly int _queueFrames = new FaultSpec().QueueFrames;

    private readonly PriorityQueue<LoopbackMessage, (long AtMs, long Number)> _inbox = new();
    private readonly string _path;
    private readonly Action<LoopbackMessage> _post;
    private readonly HmacAuthenticator _authenticator;
    private readonly Mote _mote;
    private readonly CommandInlet _inlet;
    private readonly FirmwareMeter _firmware;
    private readonly double _microsecondsPerInstruction;
    private readonly int _address;
    private long _received;

    // All by LoopbackMessage.NowMs. While the sensor has not answered, the mote is held until _heldUntilMs.
    private long _bootMs;
    private long _nowMs;
    private long _wakeMs = Timetable.Never;
    private long _listensUntilMs;
    private long _heldUntilMs;
    private int _worstMs;

    public VirtualMote(string configPath, int resets, double microsecondsPerInstruction, Action<LoopbackMessage> post)
    {
        (_path, Resets, _post) = (configPath, resets, post);
        _microsecondsPerInstruction = WorkLog.IsMetered ? microsecondsPerInstruction : 0;
        LoadedMote loaded = new(File.Exists(_path) ? File.ReadAllBytes(_path) : []);
        if (loaded.Problem is not null || loaded.File.Mote is not { } config)
        {
            throw new InputException(
                $"{_path}: this is not the configuration of a mote. Use nanomote rehearse, which makes them.");
        }

        _address = config.Address;
        _authenticator = new HmacAuthenticator(loaded.File.Key);
        _firmware = new(
            FirmwareInstructions.Of(loaded.File.Hardware, config.Timetable.StepMs, microsecondsPerInstruction),
            this, _authenticator, this);
        _mote = loaded.Create(
            new MotePorts(_firmware, this, this, _firmware, new StoredCounters(this)) { Diagnostics = this },
            new GatewayStream(_firmware));
        _inlet = new CommandInlet(_mote);
    }

    public int Resets { get; }

    /// <summary>When <see cref="CatchUp"/> next has something to do, unless a message comes first.</summary>
    public long DueMs => Math.Max(_heldUntilMs, Math.Min(_wakeMs, NextMessageMs));

    int IDiagnostics.FreeHeapBytes => 0;

    int IDiagnostics.SensorFailures => 0;

    int IDiagnostics.RadioFailures => 0;

    int IDiagnostics.RadioDrops => 0;

    private long NextMessageMs => _inbox.TryPeek(out LoopbackMessage? next, out _) ? next.AtMs : Timetable.Never;

    /// <summary>The time as far as the mote has got with its present input.</summary>
    private long ReachedMs => _nowMs + (long)Math.Round(_firmware.SinceEntry * _microsecondsPerInstruction / 1000);

    public void Boot(long nowMs)
    {
        _bootMs = _nowMs = nowMs;
        _post(LoopbackMessage.Of(LoopbackMessageKind.Boot, nowMs, _address));
        _mote.Start();
    }

    public void Take(LoopbackMessage message)
    {
        _heldUntilMs = message.Kind == LoopbackMessageKind.Reading ? 0 : _heldUntilMs;
        _inbox.Enqueue(message, (message.AtMs, _received++));
    }

    /// <summary>Gives the mote the inputs that are due, and stops early if it must wait for its sensor.</summary>
    public void CatchUp(long nowMs)
    {
        while (DueMs <= nowMs)
        {
            _nowMs = Math.Max(_nowMs, Math.Min(_wakeMs, NextMessageMs));
            if (NextMessageMs <= _wakeMs)
            {
                // As on a board, a full queue loses its oldest frame. An overloaded mote would else fall ever further behind.
                int waiting = _inbox.UnorderedItems.Count(
                    item => item.Element.Kind == LoopbackMessageKind.Frame && item.Element.AtMs < _nowMs);
                LoopbackMessage next = _inbox.Dequeue();
                if (next.Kind != LoopbackMessageKind.Frame || waiting <= _queueFrames)
                {
                    Deliver(next);
                }
            }
            else
            {
                _wakeMs = Timetable.Never;
                _firmware.Enter(null, false);
                _mote.OnTimer();
            }

            _worstMs = Math.Max(_worstMs, (int)(ReachedMs - _nowMs));
            _nowMs = ReachedMs;
            _firmware.Leave();
        }
    }

    public void Dispose() => _authenticator.Dispose();

    long IClock.NowMs() => ReachedMs - _bootMs;

    void IClock.WakeAt(long timeMs) => _wakeMs = timeMs == Timetable.Never ? timeMs : _bootMs + timeMs;

    void IRadio.Send(byte[] frame, int length) => Post(LoopbackMessageKind.Frame, frame[..length]);

    void IRadio.Listen(bool listening) => _listensUntilMs = listening ? Timetable.Never : _nowMs;

    void ISensor.Measure()
    {
        _heldUntilMs = _nowMs + TimeoutMs;
        Post(LoopbackMessageKind.Reading, []);
    }

    void ISensor.Rest() => Post(LoopbackMessageKind.Rest, []);

    void IBytePort.Write(byte[] bytes, int length) => Post(LoopbackMessageKind.Line, bytes[..length]);

    int IDiagnostics.TakeWorstStepMs() => Interlocked.Exchange(ref _worstMs, 0);

    byte[] IFileStore.Read(StoredFile file) => File.Exists($"{_path}.{file}") ? File.ReadAllBytes($"{_path}.{file}") : [];

    void IFileStore.Write(StoredFile file, byte[] bytes) => File.WriteAllBytes($"{_path}.{file}", bytes);

    private void Deliver(LoopbackMessage message)
    {
        // A frame whose sender had its turn late is still heard, if it was sent before the radio went off.
        bool isHeard = message.AtMs < _listensUntilMs;
        _firmware.Enter(message.Kind == LoopbackMessageKind.Frame ? message.Body : null, !isHeard);
        switch (message)
        {
            case { Kind: LoopbackMessageKind.Frame } when isHeard:
                _mote.OnFrame(message.Body, message.Body.Length);
                break;
            case { Kind: LoopbackMessageKind.Reading, Number: { } counts }:
                _mote.OnReading(counts);
                break;
            case { Kind: LoopbackMessageKind.Line }:
                _inlet.OnBytes(message.Body, message.Body.Length);
                break;
        }
    }

    private void Post(LoopbackMessageKind kind, byte[] body) => _post(new(kind, ReachedMs, body));
}
