using NanoMote.Motes;

namespace NanoMote.Simulation;

/// <summary>
/// How much of a network is awake in the ideal sleep of the papers, where a radio is off whenever its mote does not need it. Each
/// is a mean share over steps and sensors. For real boards, see <see cref="EnergyModel"/>.
/// </summary>
/// <param name="Working">Those that sent or listened between a step's end and its filtering.</param>
/// <param name="Listening">Those that sent or listened at all in a step, if only for a call, a schedule or a sync frame.</param>
/// <param name="RadioTime">The share of the time for which a radio listened or sent.</param>
internal sealed record Wakefulness(double Working, double Listening, double RadioTime)
{
    /// <summary>Runs a network that has not yet run through some steps, and watches all but the one before the first.</summary>
    public static Wakefulness Watch(SimulatedNetwork network, int steps, CancellationToken cancellation = default)
    {
        Timetable time = network.Plan.Timetable;
        DutyLog[] duties = [.. network.Air.Boards.Where(board => !board.Node.IsLeader).Select(board => board.Duty)];
        long[] start = RadioUs(time.EndOf(1));
        long firstUs = start.Sum();
        (double working, double listening) = (0, 0);
        for (int step = 1; step <= steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            long[] middle = RadioUs(time.EndOf(step) + time.FilterMs);
            long[] end = RadioUs(time.EndOf(step + 1));
            working += start.Zip(middle).Count(pair => pair.First != pair.Second);
            listening += start.Zip(end).Count(pair => pair.First != pair.Second);
            start = end;
        }

        double all = (double)steps * duties.Length;
        return new(working / all, listening / all, (start.Sum() - firstUs) / (all * time.StepMs * 1000));

        long[] RadioUs(long beforeMs)
        {
            network.Events.RunUntil((beforeMs * 1000) - 1);
            return Array.ConvertAll(duties, duty => duty.Listening.TotalUs(network.Events.NowUs) + duty.SendingUs);
        }
    }
}
