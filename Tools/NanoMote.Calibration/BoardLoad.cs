using NanoMote.Deployments;
using NanoMote.Il.Metering;
using NanoMote.Simulation;

namespace NanoMote.Calibration;

/// <summary>How much of each step a deployment's leader would spend computing, at its board's estimated speed.</summary>
/// <param name="InstructionsPerStep">The mean IL instructions in a step in which it follows a target.</param>
/// <param name="Share">Their estimated time over the step's length. Above 1 the board cannot keep up.</param>
internal sealed record BoardLoad(double InstructionsPerStep, double Share)
{
    private const int MeteredSteps = 200;

    /// <summary>Counts the instructions on the start of an excerpt.</summary>
    public static BoardLoad Of(Deployment deployment, Excerpt excerpt)
    {
        double instructions = Metered.Run(Count, (deployment, excerpt.Readings));
        double busyS = instructions * BoardProfile.Find(deployment.Board).MicrosecondsPerInstruction / 1e6;
        return new(instructions, busyS / deployment.StepS);
    }

    private static double Count((Deployment Deployment, IReadOnlyList<Reading> Readings) job)
    {
        using RecordedRun run = new(job.Deployment, job.Readings, job.Deployment.Source, seed: 1);
        run.Network.RunThrough(Math.Min(run.Steps, MeteredSteps));
        return run.Network.Air.Boards[run.Network.Plan.Field.Gateway.Address].Work!.PerEngagedStep;
    }
}
