using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>Turns a board's time in each state into battery life. Overlapping states add their currents.</summary>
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

        double computingS = board.SecondsFor(mote.Instructions) + (duty.Wakes * board.WakeMs / 1e3);
        double listening = duty.ListeningS / duty.PoweredS;
        double sending = Math.Min(duty.SendingS / duty.PoweredS, 1);
        double computing = Math.Min(computingS / duty.PoweredS, 1);
        double asleep = Math.Max(1 - listening - sending - computing, 0);
        double meanMa =
            (listening * board.ListenMa) + (sending * board.SendMa) + (computing * board.ComputeMa) + (asleep * board.SleepMa);
        return new(
            mote.Id, mote.IsLeader, listening, sending, computing, asleep, mote.Instructions * deployment.StepS / duty.PoweredS,
            meanMa, deployment.BatteryMah / meanMa / 24);
    }
}
