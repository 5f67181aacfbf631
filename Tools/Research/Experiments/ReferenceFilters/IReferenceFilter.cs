using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>A filter in floating point, to measure the motes' filters by.</summary>
internal interface IReferenceFilter
{
    Belief Belief { get; }

    /// <summary>Moves on by a step, and takes in its readings, if there are any.</summary>
    void Step(Mapping motion, Mapping? readings);

    /// <summary>Filters a run's readings, and gives the belief at the end of each step.</summary>
    IEnumerable<Belief> Follow(FieldModel model, RunRecord run)
    {
        ILookup<int, (Node Sensor, double Value)> steps = run.ReadingsByStep();
        for (int step = 1; step <= run.Field.Deployment.Simulation.Steps; step++)
        {
            (Node, double)[] readings = [.. steps[step]];
            Step(model.Motion, readings.Length == 0 ? null : model.Residuals(readings, model.Motion.At(Belief.Mean).AsArray()));
            yield return Belief;
        }
    }
}
