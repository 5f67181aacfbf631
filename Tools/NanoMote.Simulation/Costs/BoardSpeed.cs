using NanoMote.Deployments;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>Holds a deployment's instructions against its board's speed, and finds a step at which the board keeps up.</summary>
internal sealed class BoardSpeed(NetworkPlan plan, Recording? recording, CancellationToken cancellation)
{
    // A step is tried in one short run, and must leave this much over its work, since another run may have somewhat more.
    private const double Headroom = 1.25;
    private const int TrialSteps = 160;
    private const int MaxTrials = 12;

    private Deployment Deployment => plan.Field.Deployment;

    /// <summary>Judges the board by a short run. Null if it keeps up, or if the field has no path to simulate.</summary>
    public string? Overload() => TryCount(Deployment) is { } cost ? Overload(cost) : null;

    /// <summary>What the board is too slow for, with the step that cures it. Null if it keeps up.</summary>
    public string? Overload(CostReport cost) => Shortfall(cost, Deployment.StepS, 1) is not { } shortfall ? null
        : FindStep() is { } stepS ? $"{shortfall}. Set step_s to {Wording.Number(stepS)}."
        : $"{shortfall}. No longer step was found that cures it, so the field needs fewer particles or sensors.";

    /// <summary>Warns of regular bursts that would make schedules late, which a run without computing time hides.</summary>
    public string? HiddenBurst(CostReport cost)
    {
        double burstS = plan.Board.SecondsFor(cost.LeaderIlBurstStep);
        double windowS = plan.Protocol.WorkWindowMs(plan.Timetable) / 1000.0;
        return burstS <= windowS || (Deployment.Faults.ComputeTime ?? recording is null) ? null
            : $"a leader's heavier steps would regularly take an estimated {burstS:0.###} s on {plan.Board.Name}, but its "
                + $"sensors need their schedules within {windowS} s. --set faults.compute_time=true shows what late ones cost.";
    }

    /// <summary>A longer step widens the belief and so takes more instructions, so each candidate is simulated.</summary>
    private double? FindStep()
    {
        // An overloaded network repeats its frames, so the first guess is from the counts of one that takes no time.
        CostReport? cost = TryCount(Deployment with { Faults = Deployment.Faults with { ComputeTime = false } });
        double stepS = Longer(Deployment.StepS, 1);
        while (cost is not null && stepS < DeploymentRules.MaxStepS && Shortfall(cost, stepS, Headroom) is not null)
        {
            stepS = Longer(stepS, 1);
        }

        for (int trial = 0; trial < MaxTrials && stepS <= DeploymentRules.MaxStepS; trial++, stepS = Longer(stepS, 1.15))
        {
            if (TryCount(Deployment with { StepS = stepS }) is { } counted && Shortfall(counted, stepS, Headroom) is null)
            {
                return stepS;
            }
        }

        return null;
    }

    /// <summary>The first step of two significant digits that is longer than a multiple of this one.</summary>
    private static double Longer(double stepS, double factor)
    {
        double digit = Math.Pow(10, Math.Floor(Math.Log10(stepS * factor)) - 1);
        return Math.Round((Math.Floor((stepS * factor / digit) + 1e-6) + 1) * digit, 3);
    }

    private CostReport? TryCount(Deployment field)
    {
        SimulationSpec shorter = field.Simulation with { Steps = Math.Min(field.Simulation.Steps, TrialSteps) };
        try
        {
            return CostAnalysis.Count(
                field with { Simulation = shorter }, recording?.First(TrialSteps * field.StepS), 1, plan.Seeds.Seed, null,
                cancellation);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private string? Shortfall(CostReport cost, double stepS, double margin)
    {
        BoardProfile board = plan.Board;
        Timetable time = TimetablePlan.For(plan.Field, plan.Protocol, stepS);
        double meanS = margin * board.SecondsFor(cost.LeaderIlPerStep);
        double sensorS = margin * board.SecondsFor(cost.SensorIlPerStep);
        int handlingMs = TimetablePlan.HandlingMs(Deployment);
        string on = $"on {board.Name}, but";
        return meanS > stepS ? $"a leader's step would take an estimated {meanS:0.###} s {on} step_s is {stepS}"
            : sensorS > stepS ? $"a sensor's step would take an estimated {sensorS:0.###} s {on} step_s is {stepS}"
            : time.SlotMs < handlingMs
                ? $"a frame would take an estimated {handlingMs} ms {on} a step of {stepS} s has only {time.SlotMs} ms for each"
            : null;
    }
}
