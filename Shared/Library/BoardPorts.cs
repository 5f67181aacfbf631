using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Library;

/// <summary>Binds a mote's ports to a user's board. As an uplink it is that of a leader with no computer.</summary>
internal sealed class BoardPorts(MoteBoard board, byte[] key)
    : IRadio, IClock, ISensor, IAuthenticator, IFileStore, IBytePort, IUplink
{
    private readonly MoteBoard _board = board;
    private readonly byte[] _key = key;

    public void Send(byte[] frame, int length) => _board.Send(frame, length);

    public void Listen(bool listening) => _board.Listen(listening);

    public long NowMs() => _board.NowMs();

    public void WakeAt(long timeMs) => _board.WakeAt(timeMs);

    public void Measure() => _board.Measure(true);

    public void Rest() => _board.Measure(false);

    public void Compute(byte[] frame, int length, byte[] tag) => _board.Sign(_key, frame, length, tag);

    public byte[] Read(StoredFile file) => _board.Load(file - StoredFile.CountersA);

    public void Write(StoredFile file, byte[] bytes) => _board.Save(file - StoredFile.CountersA, bytes);

    public void Write(byte[] bytes, int length) => _board.SendToComputer(bytes, length);

    public void Publish(int step, TrackState state, Estimate estimate)
    {
    }

    public void PublishLocal(int step, Estimate estimate)
    {
    }
}
