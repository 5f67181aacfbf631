using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>The tracker that a plan's gateway runs, with no mote around it.</summary>
internal sealed class DesktopFilter
{
    private readonly NetworkPlan _plan;
    private readonly Neighbourhood _known;

    public DesktopFilter(NetworkPlan plan)
    {
        LeaderConfig config = plan.LeaderConfigOf(plan.Field.Gateway);
        int max = plan.Timetable.Slots;
        if (config.Extension is { } extension && extension.CreateFilter(config, max) is null)
        {
            Deployment deployment = plan.Field.Deployment;
            throw InputException.AtKey(deployment.Source, "filter.kind", $"{deployment.Filter.Kind} runs only within a whole "
                + "network. Export the readings with --readings, and give them to nanomote track.");
        }

        _plan = plan;
        _known = config.Neighbourhood;
        Tracker = config.CreateTracker(max);
        Readings = new ReadingSet(max, _known.Sensors.Models[0]);
        CoastLimitSteps = config.CoastLimitSteps;
    }

    public Tracker Tracker { get; }

    public ReadingSet Readings { get; }

    public int CoastLimitSteps { get; }

    /// <summary>Adds a reading for the next step, if the gateway knows its sensor and there is room or it says more.</summary>
    public void Offer(SensorSample sample)
    {
        int sensor = Neighbourhood.Find(_known.SensorAddress, sample.Sensor.Address);
        if (sensor >= 0)
        {
            Readings.Offer(_known.Sensors, sensor, sample.Counts, sample.AgeQ8);
            if (Readings.IndexOf(sensor) is var index && index < Readings.Count)
            {
                Readings.Items[index].Slack = sample.Slack;
            }
        }
    }

    /// <summary>The tracker's estimate, if it has one, as of the step and times of an event.</summary>
    public EstimateEvent? Report(StepEvent when, int target)
    {
        ExactEstimate exact = ExactEstimate.Of(Tracker.State, Tracker.Estimate);
        return Tracker.HasEstimate
            ? new(exact.ToTrackPoint(_plan.Scale, target, when.TimeS), exact, false)
            {
                ArrivedS = when.ArrivedS,
                Step = when.Step,
                TimeS = when.TimeS,
            }
            : null;
    }
}
