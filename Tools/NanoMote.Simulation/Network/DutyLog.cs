using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>How long a board has had power and used its radio, and how often it has woken.</summary>
internal sealed class DutyLog
{
    private long _lastInputUs = -1;

    public Spells Powered { get; } = new();

    public Spells Listening { get; } = new();

    public long SendingUs { get; set; }

    public long Wakes { get; private set; }

    public MoteDuty Summary(long nowUs) =>
        new(Powered.TotalUs(nowUs) / 1e6, Listening.TotalUs(nowUs) / 1e6, SendingUs / 1e6, Wakes);

    /// <summary>Notes an input to an idle mote. It wakes the board unless that is listening, or has only just woken.</summary>
    public void NoteInput(long nowUs)
    {
        Wakes += Listening.IsOn || nowUs == _lastInputUs ? 0 : 1;
        _lastInputUs = nowUs;
    }

    /// <summary>Adds up the times for which something is on.</summary>
    internal sealed class Spells
    {
        private long _endedUs;
        private long _sinceUs;

        public bool IsOn { get; private set; }

        public void Switch(bool on, long nowUs) => (_endedUs, _sinceUs, IsOn) = (TotalUs(nowUs), nowUs, on);

        public long TotalUs(long nowUs) => _endedUs + (IsOn ? nowUs - _sinceUs : 0);
    }
}
