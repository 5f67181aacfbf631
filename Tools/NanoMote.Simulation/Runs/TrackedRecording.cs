using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>What simulated motes made of a recording, scored against the truth where there is one.</summary>
internal sealed class TrackedRecording
{
    /// <param name="run">It has finished.</param>
    /// <param name="track">What it gave.</param>
    /// <param name="truths">None, or each target's path.</param>
    public TrackedRecording(RecordedRun run, IReadOnlyList<TrackPoint> track, IReadOnlyList<Truth> truths)
    {
        (Field, Recording, Steps, Traffic) = (run.Network.Plan.Field, run.Recording, run.Steps, run.Network.Air.Traffic);
        (Track, Truths) = (track, truths);
        (Deployment deployment, IReadOnlyList<Reading> readings) = (Field.Deployment, Recording.Readings);
        if (truths is [Truth only] && !SeveralPlan.IsChosen(deployment))
        {
            Score = TrackScore.Of(track, only, deployment.Area, RecordedRun.ScoredTimes(readings, only));
        }
        else if (truths.Count != 0)
        {
            // With several targets, a time that the truth leaves out is one with no target.
            Set = SetScore.Of(track, truths, deployment, RecordedRun.Seconds(readings, readings[0].TimeS, readings[^1].TimeS));
            Score = Set.Paired;
        }
    }

    public Field Field { get; }

    public Recording Recording { get; }

    public int Steps { get; }

    public Traffic Traffic { get; }

    public IReadOnlyList<TrackPoint> Track { get; }

    public IReadOnlyList<Truth> Truths { get; }

    /// <summary>Null without a truth.</summary>
    public TrackScore? Score { get; }

    /// <summary>Where there is a truth, and there can be several targets.</summary>
    public SetScore? Set { get; }

    public SetSummary? Targets => Set is null ? null : SetSummary.Of([Set]);

    /// <summary>The share of the rows whose status is <c>tracking</c>.</summary>
    public double TrackingShare => (double)Track.Count(point => point.Status == TrackPoint.Tracking) / Math.Max(Track.Count, 1);

    public double PerStep(long total) => (double)total / Steps;
}
