using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Monitor;

/// <summary>
/// One mote, booted from its configuration file. Its radio, sensor and line to the computer are parcels; its flash is a few
/// files beside the configuration. A busy computer gives a process its turn tens of milliseconds late, which is enough to miss a
/// ping slot or an order. So the mote takes its inputs in the order of their times, with its clock showing each one's own.
/// Under the meter, that clock also moves on by the time that a board would take over each input.
/// </summary>
internal sealed class VirtualMote : IRadio, IClock, ISensor, IBytePort, IVitals, IFileStore, IDisposable
{
    // A sensor's answer that takes longer has been lost.
    private const int PatienceMs = 1000;

    private readonly PriorityQueue<Parcel, (long AtMs, long Number)> _inbox = new();
    private readonly string _path;
    private readonly Action<Parcel> _post;
    private readonly HmacSeal _seal;
    private readonly Mote _mote;
    private readonly CommandInlet _inlet;
    private readonly FirmwareMeter _firmware;
    private readonly double _microsecondsPerInstruction;
    private readonly int _address;
    private long _received;

    // All by the clock of the parcels. While the sensor has not answered, the mote is held until _heldUntilMs.
    private long _bootMs;
    private long _nowMs;
    private long _wakeMs = Timetable.Never;
    private long _listensUntilMs;
    private long _heldUntilMs;
    private int _worstMs;

    public VirtualMote(string configPath, int resets, double microsecondsPerInstruction, Action<Parcel> post)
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
        _seal = new HmacSeal(loaded.File.Key);
        _firmware = new(
            FirmwareInstructions.Of(loaded.File.Hardware, config.Timetable.StepMs, microsecondsPerInstruction), this, _seal, this);
        _mote = loaded.Create(
            new MotePorts(_firmware, this, this, _firmware, new StoredCounters(this)) { Vitals = this },
            new GatewayStream(_firmware));
        _inlet = new CommandInlet(_mote);
    }

    public int Resets { get; }

    /// <summary>When <see cref="CatchUp"/> next has something to do, unless a parcel comes first.</summary>
    public long DueMs => Math.Max(_heldUntilMs, Math.Min(_wakeMs, NextParcelMs));

    int IVitals.FreeHeapBytes => 0;

    int IVitals.SensorFailures => 0;

    int IVitals.RadioFailures => 0;

    int IVitals.RadioDrops => 0;

    private long NextParcelMs => _inbox.TryPeek(out Parcel? next, out _) ? next.AtMs : Timetable.Never;

    /// <summary>The time as far as the mote has got with its present input.</summary>
    private long ReachedMs => _nowMs + (long)Math.Round(_firmware.SinceEntry * _microsecondsPerInstruction / 1000);

    public void Boot(long nowMs)
    {
        _bootMs = _nowMs = nowMs;
        _post(Parcel.Of(ParcelKind.Boot, nowMs, _address));
        _mote.Start();
    }

    public void Take(Parcel parcel)
    {
        _heldUntilMs = parcel.Kind == ParcelKind.Reading ? 0 : _heldUntilMs;
        _inbox.Enqueue(parcel, (parcel.AtMs, _received++));
    }

    /// <summary>Gives the mote the inputs that are due, and stops early if it must wait for its sensor.</summary>
    public void CatchUp(long nowMs)
    {
        while (DueMs <= nowMs)
        {
            _nowMs = Math.Max(_nowMs, Math.Min(_wakeMs, NextParcelMs));
            if (NextParcelMs <= _wakeMs)
            {
                Deliver(_inbox.Dequeue());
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

    public void Dispose() => _seal.Dispose();

    long IClock.NowMs() => ReachedMs - _bootMs;

    void IClock.WakeAt(long timeMs) => _wakeMs = timeMs == Timetable.Never ? timeMs : _bootMs + timeMs;

    void IRadio.Send(byte[] frame, int length) => Post(ParcelKind.Frame, frame[..length]);

    void IRadio.Listen(bool listening) => _listensUntilMs = listening ? Timetable.Never : _nowMs;

    void ISensor.Measure()
    {
        _heldUntilMs = _nowMs + PatienceMs;
        Post(ParcelKind.Reading, []);
    }

    void ISensor.Rest() => Post(ParcelKind.Rest, []);

    void IBytePort.Write(byte[] bytes, int length) => Post(ParcelKind.Line, bytes[..length]);

    int IVitals.TakeWorstStepMs() => Interlocked.Exchange(ref _worstMs, 0);

    byte[] IFileStore.Read(StoredFile file) => File.Exists($"{_path}.{file}") ? File.ReadAllBytes($"{_path}.{file}") : [];

    void IFileStore.Write(StoredFile file, byte[] bytes) => File.WriteAllBytes($"{_path}.{file}", bytes);

    private void Deliver(Parcel parcel)
    {
        // A frame whose sender had its turn late is still heard, if it was sent before the radio went off.
        bool isHeard = parcel.AtMs < _listensUntilMs;
        _firmware.Enter(parcel.Kind == ParcelKind.Frame ? parcel.Body : null, !isHeard);
        switch (parcel)
        {
            case { Kind: ParcelKind.Frame } when isHeard:
                _mote.OnFrame(parcel.Body, parcel.Body.Length);
                break;
            case { Kind: ParcelKind.Reading, Number: { } counts }:
                _mote.OnReading(counts);
                break;
            case { Kind: ParcelKind.Line }:
                _inlet.OnBytes(parcel.Body, parcel.Body.Length);
                break;
        }
    }

    private void Post(ParcelKind kind, byte[] body) => _post(new(kind, ReachedMs, body));
}
