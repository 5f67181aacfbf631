using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Planning;
using NanoMote.SelfLocalization;
using NanoMote.Simulation;

namespace NanoMote.Fuzz;

/// <summary>
/// A field's number and a configuration file, whose length and checksum are made right. A mote that accepts the file is
/// booted, and hears the frames of that field.
/// </summary>
internal sealed class ConfigTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Corpus() =>
        from specimen in Specimen.All
        from node in specimen.Plan.Field.Leaders.Append(specimen.Plan.Field.Sensors[0])
        select (byte[])[specimen.Number, .. specimen.Plan.ConfigurationOf(node)];

    public override bool Run(byte[] input)
    {
        if (input.Length <= ConfigFormat.HeaderBytes + ConfigFormat.ChecksumBytes || Specimen.Of(input) is not { } specimen)
        {
            return false;
        }

        Board board = new();
        if (Load(ConfigWriter.SetChecksum(input[1..]), specimen.Plan.Locating is not null, board) is not { } mote)
        {
            return false;
        }

        mote.Start(0);
        foreach ((long timeMs, byte[] frame) in specimen.Frames)
        {
            board.Play(mote, timeMs, frame);
        }

        return true;
    }

    private static Mote? Load(byte[] file, bool locates, Board board)
    {
        MotePorts ports = new(board, board, board, board, new SimulatedFlash());
        LoadedMote loaded = new(file);
        if (loaded.Problem is not null || loaded.File.Mote is not { } config)
        {
            return null;
        }

        if (!locates)
        {
            return loaded.Create(ports, new GatewayStream(board));
        }

        LocatorFile locator = new(loaded.Reader, config);
        return loaded.Problem is null ? new LocatorMote(config, locator, ports, board) : null;
    }

    /// <summary>Ports that lead nowhere, and an authenticator that passes the frame being played.</summary>
    private sealed class Board : IRadio, IClock, ISensor, IAuthenticator, IBytePort, ILinkMeter
    {
        // A file may ask for a step every millisecond. The mote is then woken late, as on a slow board.
        private const int MaxWakes = 8;

        private byte[] _frame = new byte[Coding.FrameHeader.TagBytes];
        private long _nowMs;
        private long _wakeMs = Timetable.Never;

        public void Play(Mote mote, long timeMs, byte[] frame)
        {
            for (int wakes = 0; wakes < MaxWakes && _wakeMs <= timeMs; wakes++)
            {
                (_nowMs, _wakeMs) = (Math.Max(_nowMs, _wakeMs), Timetable.Never);
                mote.OnTimer();
                mote.OnReading(frame[^1] << 15);
            }

            (_nowMs, _frame) = (Math.Max(_nowMs, timeMs), frame);
            mote.OnFrame(frame, frame.Length);
            (mote as LocatorMote)?.OnLink(frame[6], frame[^1] << 15);
        }

        public void Compute(byte[] frame, int length, byte[] tag) => _frame.AsSpan(^tag.Length..).CopyTo(tag);

        public long NowMs() => _nowMs;

        public void WakeAt(long timeMs) => _wakeMs = timeMs;

        public void Send(byte[] frame, int length) => ArgumentOutOfRangeException.ThrowIfGreaterThan(length, frame.Length);

        public void Write(byte[] bytes, int length) => Send(bytes, length);

        public void Listen(bool listening)
        {
        }

        public void MeasureLinks(bool measuring)
        {
        }

        public void Measure()
        {
        }

        public void Rest()
        {
        }
    }
}
