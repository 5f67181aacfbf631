using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>How long a board has had power, used its radio and slept.</summary>
/// <param name="light">Null unless the board sleeps lightly.</param>
internal sealed class DutyLog(LightSleepLog? light)
{
    public Intervals Powered { get; } = new();

    /// <summary>While the mote wants frames.</summary>
    public Intervals Listening { get; } = new();

    public Intervals DeepSleep { get; } = new();

    public LightSleepLog? LightSleep => light;

    public long SendingUs { get; set; }

    /// <inheritdoc cref="MoteDuty.HeartbeatShare"/>
    public double HeartbeatShare { get; set; }

    public MoteDuty Summary(long nowUs)
    {
        EndWait(nowUs);
        return new(Powered.TotalUs(nowUs) / 1e6, Listening.TotalUs(nowUs) / 1e6, SendingUs / 1e6, light?.Sleeps ?? 0)
        {
            LightSleepS = (light?.AsleepUs ?? 0) / 1e6,
            DeepSleepS = DeepSleep.TotalUs(nowUs) / 1e6,
            HeartbeatShare = HeartbeatShare,
        };
    }

    /// <summary>Call before each input to an idle mote, and before its power comes or goes.</summary>
    public void EndWait(long nowUs) => light?.EndWait(nowUs, Powered.IsOn && !Listening.IsOn);

    /// <summary>Adds up the times for which something is on.</summary>
    internal sealed class Intervals
    {
        private long _endedUs;
        private long _sinceUs;

        public bool IsOn { get; private set; }

        public void Switch(bool on, long nowUs) => (_endedUs, _sinceUs, IsOn) = (TotalUs(nowUs), nowUs, on);

        public long TotalUs(long nowUs) => _endedUs + (IsOn ? nowUs - _sinceUs : 0);
    }
}
