using System.Buffers.Binary;
using System.Diagnostics;
using System.Net;
using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Simulation;

namespace NanoMote.Monitor;

/// <summary>
/// One mote in a process of its own, booted from its configuration file on the real clock. Its radio, sensor and line to the
/// computer are datagrams to a <see cref="Rehearsal"/>; its flash is a few files beside the configuration.
/// </summary>
internal sealed class VirtualMote : IRadio, IClock, ISensor, IBytePort, IVitals, IFileStore, IDisposable
{
    private const int LongestWaitMs = 200;

    private readonly Datagrams _socket = new();
    private readonly Stopwatch _timer = Stopwatch.StartNew();
    private readonly string _path;
    private readonly IPEndPoint _air;
    private long _wakeMs = Timetable.Never;
    private bool _isListening;
    private int _worstMs;

    public VirtualMote(string configPath, int airPort, int resets)
    {
        (_path, _air, Resets) = (configPath, new IPEndPoint(IPAddress.Loopback, airPort), resets);
    }

    public int Resets { get; }

    int IVitals.FreeHeapBytes => 0;

    int IVitals.SensorFailures => 0;

    int IVitals.RadioFailures => 0;

    int IVitals.RadioDrops => 0;

    public void Run(Func<bool> isOver)
    {
        LoadedMote loaded = new(File.Exists(_path) ? File.ReadAllBytes(_path) : []);
        if (loaded.Problem is not null || loaded.File.Mote is not { } config)
        {
            throw new InputException(
                $"{_path}: this is not the configuration of a mote. Use nanomote rehearse, which makes them.");
        }

        using HmacSeal seal = new(loaded.File.Key);
        Mote mote = loaded.Create(
            new MotePorts(this, this, this, seal, new StoredCounters(this)) { Vitals = this }, new GatewayStream(this));
        CommandInlet inlet = new(mote);
        Post(Parcel.Boot, [(byte)(config.Address >> 8), (byte)config.Address]);
        mote.Start();
        byte[] buffer = new byte[2048];
        while (!isOver())
        {
            long waitMs = Math.Clamp(_wakeMs - NowMs(), 0, LongestWaitMs);
            int count = _socket.Receive(buffer, TimeSpan.FromMilliseconds(waitMs), out IPEndPoint? sender);
            long startMs = NowMs();
            if (_air.Equals(sender))
            {
                Deliver(mote, inlet, (Parcel)buffer[0], buffer[1..count]);
            }
            else if (startMs >= _wakeMs)
            {
                _wakeMs = Timetable.Never;
                mote.OnTimer();
            }

            _worstMs = Math.Max(_worstMs, (int)(NowMs() - startMs));
        }
    }

    public long NowMs() => _timer.ElapsedMilliseconds;

    public void Dispose() => _socket.Dispose();

    void IClock.WakeAt(long timeMs) => _wakeMs = timeMs;

    void IRadio.Send(byte[] frame, int length) => Post(Parcel.Frame, frame.AsSpan(0, length));

    void IRadio.Listen(bool listening) => _isListening = listening;

    void ISensor.Measure() => Post(Parcel.Reading, []);

    void ISensor.Rest() => Post(Parcel.Rest, []);

    void IBytePort.Write(byte[] bytes, int length) => Post(Parcel.Line, bytes.AsSpan(0, length));

    int IVitals.TakeWorstStepMs() => Interlocked.Exchange(ref _worstMs, 0);

    byte[] IFileStore.Read(StoredFile file) => File.Exists($"{_path}.{file}") ? File.ReadAllBytes($"{_path}.{file}") : [];

    void IFileStore.Write(StoredFile file, byte[] bytes) => File.WriteAllBytes($"{_path}.{file}", bytes);

    private void Deliver(Mote mote, CommandInlet inlet, Parcel kind, byte[] body)
    {
        if (kind == Parcel.Frame && _isListening)
        {
            mote.OnFrame(body, body.Length);
        }
        else if (kind == Parcel.Reading)
        {
            mote.OnReading(BinaryPrimitives.ReadInt32BigEndian(body));
        }
        else if (kind == Parcel.Line)
        {
            inlet.OnBytes(body, body.Length);
        }
    }

    private void Post(Parcel kind, ReadOnlySpan<byte> body) => _socket.Send([(byte)kind, .. body], _air);
}
