using NanoMote.Estimation;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>Repeats the work of the gateway's filter from the starts and readings in a log, and compares the estimates.</summary>
internal sealed class ExactRerun(NetworkPlan plan)
{
    /// <summary>The estimates of the last pass that came out the same in every bit.</summary>
    public long Same { get; private set; }

    public long Different { get; private set; }

    /// <summary>
    /// Those that another leader made, or that lie between a gap and the next start. They are passed on as recorded.
    /// </summary>
    public long NotRerun { get; private set; }

    /// <summary>The same events, with each estimate that could be computed again in place of the recorded one.</summary>
    public IEnumerable<GatewayEvent> Apply(IEnumerable<GatewayEvent> recorded)
    {
        DesktopFilter filter = new(plan);
        (Same, Different, NotRerun) = (0, 0, 0);
        bool isInStep = false;
        EstimateEvent? computed = null;
        foreach (GatewayEvent news in recorded)
        {
            // The gateway publishes an estimate straight after the step that made it.
            (EstimateEvent? last, computed) = (computed, null);
            switch (news)
            {
                case GapEvent:
                    isInStep = false;
                    break;

                case FilterStartEvent start:
                    Start(filter.Tracker, start);
                    isInStep = true;
                    break;

                case FilterStepEvent step when isInStep:
                    computed = Step(filter, step);
                    break;

                case EstimateEvent { IsLocal: false } estimate when last?.Step == estimate.Step:
                    (Same, Different) = last.Exact == estimate.Exact ? (Same + 1, Different) : (Same, Different + 1);
                    yield return last;
                    continue;

                case EstimateEvent { IsLocal: false }:
                    NotRerun++;
                    break;
            }

            yield return news;
        }
    }

    private static void Start(Tracker tracker, FilterStartEvent start)
    {
        if (start.Checkpoint is { } checkpoint)
        {
            GaussianMixture belief = new(1);
            checkpoint.Belief.Expand(belief);
            tracker.Resume(belief, checkpoint.Memory, start.Seed);
        }
        else
        {
            tracker.Stop();
            tracker.Filter.Random.Reseed(start.Seed);
        }
    }

    private static EstimateEvent? Step(DesktopFilter filter, FilterStepEvent step)
    {
        filter.Readings.Clear();
        foreach (SensorSample sample in step.Samples)
        {
            filter.Offer(sample);
        }

        if (step.Coasts)
        {
            filter.Tracker.Coast(filter.Readings);
        }
        else
        {
            filter.Tracker.Step(filter.Readings);
        }

        return filter.Report(step, step.Target);
    }
}
