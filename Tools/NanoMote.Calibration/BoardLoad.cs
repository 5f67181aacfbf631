using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Calibration;

/// <summary>How much of each step a deployment's leader would spend computing, at its board's estimated speed.</summary>
/// <param name="InstructionsPerStep">The mean IL instructions in a step in which it follows a target.</param>
/// <param name="Share">Their estimated time over the step's length. Above 1 the board cannot keep up.</param>
internal sealed record BoardLoad(double InstructionsPerStep, double Share)
{
    private const int MeteredSteps = 200;

    /// <summary>Counts the instructions on the start of an excerpt.</summary>
    public static BoardLoad Of(Deployment deployment, Excerpt excerpt, CancellationToken cancellation)
    {
        Recording start = new Recording(excerpt.Readings, deployment.Source).First(MeteredSteps * deployment.StepS);
        double instructions = CostAnalysis.Count(deployment, start, runs: 1, seed: 1, null, cancellation).LeaderIlPerStep;
        return new(instructions, BoardProfile.Of(deployment).SecondsFor(instructions) / deployment.StepS);
    }
}
