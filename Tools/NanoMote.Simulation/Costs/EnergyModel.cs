using NanoMote.Deployments;
using NanoMote.Motes;

namespace NanoMote.Simulation;

/// <summary>
/// Turns a board's time in each state into battery life. The runtime cannot stop the receiver, so a board that is not asleep
/// draws its current, whether or not the mote wants frames. Sending and computing add theirs.
/// </summary>
internal static class EnergyModel
{
    /// <summary>Null for a board that never had power.</summary>
    public static MoteEnergy? Of(MoteCost mote, Deployment deployment, BoardProfile board)
    {
        MoteDuty duty = mote.Duty;
        if (duty.PoweredS <= 0)
        {
            return null;
        }

        // Waking early has already taken so much off each light sleep.
        double wakingS = duty.Wakes * Math.Max(board.WakeMs - LightSleepRule.WakeEarlyMs, 0) / 1e3;
        double light = Math.Max(duty.LightSleepS - wakingS, 0) / duty.PoweredS;
        double deep = Math.Min(duty.DeepSleepS / duty.PoweredS, 1 - duty.HeartbeatShare);
        double listening = 1 - light - deep;
        double sending = Math.Min(duty.SendingS / duty.PoweredS, 1);
        double computing = Math.Min(board.SecondsFor(mote.Instructions) / duty.PoweredS, 1);
        double meanMa = (listening * board.ListenMa) + (sending * board.SendMa) + (computing * board.ComputeMa)
            + (light * board.SleepMa) + (deep * board.DeepSleepMa);
        return new(
            mote.Id, mote.IsLeader, listening, sending, computing, light + deep,
            mote.Instructions * deployment.StepS / duty.PoweredS, meanMa, deployment.BatteryMah / meanMa / 24);
    }
}
