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
    public static BoardLoad Of(Deployment deployment, Excerpt excerpt)
    {
        double endS = excerpt.Readings[0].TimeS + (MeteredSteps * deployment.StepS);
        Recording start = new([.. excerpt.Readings.TakeWhile(reading => reading.TimeS <= endS)], deployment.Source);
        double instructions = CostAnalysis.Measure(deployment, start, runs: 1, seed: 1).LeaderIlPerStep;
        double busyS = instructions * BoardProfile.Of(deployment).MicrosecondsPerInstruction / 1e6;
        return new(instructions, busyS / deployment.StepS);
    }
}
