using NanoMote.Deployments;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>Holds a deployment's counts against its board's speed, heap and drivers.</summary>
internal static class BoardFit
{
    // The step that is advised leaves this much over the counted work, since a longer step widens the belief and costs more.
    private const double Headroom = 1.25;

    public static IEnumerable<string> Warnings(HeapPlan heap, CostReport cost)
    {
        NetworkPlan plan = heap.Plan;
        Deployment deployment = plan.Field.Deployment;
        if (Overload(plan, cost) is { } overload)
        {
            yield return overload;
        }

        if (heap.Objection() is { } objection)
        {
            yield return objection.Problem;
        }

        if (plan.HardwareRefusal is { } refusal && deployment.Faults.TakesTime())
        {
            yield return "the sensors were simulated with no driver, reading at once, since provision would refuse this field. "
                + refusal.Message;
        }
    }

    /// <summary>What the board is too slow for, with the step that cures it. Null if it keeps up.</summary>
    public static string? Overload(NetworkPlan plan, CostReport cost)
    {
        double stepS = plan.Field.Deployment.StepS;
        if (Shortfall(plan, cost, stepS, 1) is not { } shortfall)
        {
            return null;
        }

        // Steps of two significant digits, upwards.
        do
        {
            double digit = Math.Pow(10, Math.Floor(Math.Log10(stepS)) - 1);
            stepS = Math.Round((Math.Floor((stepS / digit) + 1e-6) + 1) * digit, 3);
        }
        while (stepS < DeploymentRules.MaxStepS && Shortfall(plan, cost, stepS, Headroom) is not null);
        return $"{shortfall}. Set step_s to {Wording.Number(stepS)}.";
    }

    private static string? Shortfall(NetworkPlan plan, CostReport cost, double stepS, double margin)
    {
        BoardProfile board = BoardProfile.Of(plan.Field.Deployment);
        Timetable time = TimetablePlan.For(plan.Field, plan.Protocol, stepS);
        double meanS = margin * board.SecondsFor(cost.LeaderIlPerStep);
        double burstS = margin * board.SecondsFor(cost.LeaderIlBurstStep);
        double sensorS = margin * board.SecondsFor(cost.SensorIlPerStep);
        double windowS = plan.Protocol.WorkWindowMs(time) / 1000.0;
        int handlingMs = TimetablePlan.HandlingMs(plan.Field.Deployment);
        string on = $"on {board.Name}, but";
        return meanS > stepS ? $"a leader's step would take an estimated {meanS:0.###} s {on} step_s is {stepS}"
            : sensorS > stepS ? $"a sensor's step would take an estimated {sensorS:0.###} s {on} step_s is {stepS}"
            : time.SlotMs < handlingMs
                ? $"a frame would take an estimated {handlingMs} ms {on} a step of {stepS} s has only {time.SlotMs} ms for each"
            : burstS > windowS
                ? $"a leader's heavier steps would regularly take an estimated {burstS:0.###} s {on} its sensors need their "
                    + $"orders within {windowS} s"
            : null;
    }
}
