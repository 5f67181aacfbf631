using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>Holds a deployment's counts against its board's speed and heap.</summary>
internal static class BoardFit
{
    /// <param name="deployment">The field that was counted.</param>
    /// <param name="cost">Its counts.</param>
    /// <param name="filterWindowMs">The time from when a step's readings are in to when its orders are due.</param>
    public static IEnumerable<string> Warnings(Deployment deployment, CostReport cost, int filterWindowMs)
    {
        BoardProfile board = BoardProfile.Of(deployment);
        double meanS = board.SecondsFor(cost.LeaderIlPerStep);
        double burstS = board.SecondsFor(cost.LeaderIlBurstStep);
        double sensorS = board.SecondsFor(cost.SensorIlPerStep);
        string size = Choices.Particles(deployment) is not null ? "filter.particles"
            : SeveralPlan.IsChosen(deployment) ? "several.most"
            : "the number of sensors";
        string lighten =
            $"Raise step_s, or lower {size}{(Choices.Protocol(deployment).HasCloud ? " or filter.active_sensors" : "")}";
        if (meanS > deployment.StepS)
        {
            yield return $"a leader's step would take an estimated {meanS:0.###} s on {board.Name}, but step_s is "
                + $"{deployment.StepS}. {lighten}.";
        }
        else if (burstS * 1000 > filterWindowMs)
        {
            yield return $"a leader's heavier steps would regularly take an estimated {burstS:0.###} s on {board.Name}, but "
                + $"its sensors need their orders within {filterWindowMs / 1000.0} s. {lighten}; "
                + "--set faults.compute_time=true shows what late orders cost.";
        }

        if (sensorS > deployment.StepS)
        {
            yield return $"a sensor's step would take an estimated {sensorS:0.###} s on {board.Name}, but step_s is "
                + $"{deployment.StepS}. Raise step_s.";
        }

        if (cost.LeaderHeapBytes > board.HeapBytes)
        {
            yield return $"a leader needs {cost.LeaderHeapBytes:N0} bytes of heap, and {board.Name} has {board.HeapBytes:N0}. "
                + $"Lower {size}, or give it fewer sensors to know.";
        }
    }
}
