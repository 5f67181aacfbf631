using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>
/// Runs one filter with other settings over the readings in a log: the forwarded samples if the motes forward them, and
/// otherwise those that the gateway's own filter took.
/// </summary>
internal sealed class FreeRerun
{
    private readonly NetworkPlan _recorded;
    private readonly Dictionary<string, Node> _sensors;

    // A forwarded sample may come a whole vector and some retries after its step.
    private readonly int _lagSteps;

    /// <param name="recorded">The network that made the log.</param>
    /// <param name="settings">The deployment to rerun with. Its protocol is ignored.</param>
    /// <param name="seeds">The log's, so that a layout puts the motes where they were.</param>
    public FreeRerun(NetworkPlan recorded, Deployment settings, Seeds seeds)
    {
        RefuseWithoutReadings(recorded);
        if (settings.StepS != recorded.Field.Deployment.StepS || settings.Protocol != recorded.Field.Deployment.Protocol)
        {
            throw new InputException($"{settings.Source}: a rerun keeps the log's step_s and protocol. To change those, export "
                + "the readings with --readings and give them to nanomote track.");
        }

        _recorded = recorded;
        Plan = new NetworkPlan(settings with { Protocol = "central" }, seeds);
        _sensors = Plan.Field.Sensors.ToDictionary(node => node.Id);
        _lagSteps = recorded.Timetable.VectorSteps + 3;
    }

    public NetworkPlan Plan { get; }

    /// <summary>Whether the gateway's filter sees the readings, and so puts them in the stream.</summary>
    public static bool GatewayFilters(NetworkPlan plan) => plan.Protocol.Has(Ability.GatewaySeesReadings);

    public static void RefuseWithoutReadings(NetworkPlan recorded)
    {
        Deployment deployment = recorded.Field.Deployment;
        if (!GatewayFilters(recorded) && !deployment.Monitor.ForwardReadings)
        {
            bool canForward =
                Choices.Objection(deployment with { Monitor = deployment.Monitor with { ForwardReadings = true } }) == null;
            throw new InputException($"{deployment.Source}: under protocol {deployment.Protocol} the readings never reach the "
                + "gateway, so this log can be played and its track exported, but not rerun."
                + (canForward ? " Set monitor.forward_readings, provision again and record anew." : ""));
        }
    }

    /// <summary>The same events, with the new filter's estimates in place of the recorded ones.</summary>
    public IEnumerable<GatewayEvent> Apply(IEnumerable<GatewayEvent> recorded)
    {
        Pass pass = new(this);
        foreach (GatewayEvent news in recorded.Where(news => news is not EstimateEvent))
        {
            foreach (EstimateEvent estimate in news is StepEvent about ? pass.Take(about) : [])
            {
                yield return estimate;
            }

            yield return news;
        }

        foreach (EstimateEvent estimate in pass.Finish())
        {
            yield return estimate;
        }
    }

    /// <summary>The unit of length, a model's scale and the motes' addresses may all have changed.</summary>
    private SensorSample? Convert(SensorSample sample) => _sensors.TryGetValue(sample.Sensor.Id, out Node? node)
        ? new(
            node, Plan.PlanOf(node.Sensor!).Counts(sample.ToReading(_recorded, 0).Value), sample.AgeQ8,
            Plan.Scale.Length(sample.Slack * _recorded.Scale.UnitM))
        : null;

    /// <summary>Holds each step's readings until no more can come.</summary>
    private sealed class Pass(FreeRerun rerun)
    {
        private readonly DesktopFilter _filter = new(rerun.Plan);
        private readonly SortedDictionary<int, List<SensorSample>> _waiting = [];
        private readonly bool _isForwarded = rerun._recorded.Field.Deployment.Monitor.ForwardReadings;
        private StepEvent? _hello;
        private StepEvent? _last;
        private long _done = long.MinValue;

        public List<EstimateEvent> Take(StepEvent news)
        {
            List<EstimateEvent> estimates = [];
            if (news is HelloEvent && news.Step < _hello?.Step)
            {
                // The log goes on with a network that has started from nothing.
                estimates = Finish();
                _filter.Tracker.Stop();
                _done = long.MinValue;
            }

            _hello = news as HelloEvent ?? _hello;
            IEnumerable<SensorSample> samples = news switch
            {
                SampleEvent forwarded when _isForwarded => [forwarded.Sample],
                FilterStepEvent filtered when !_isForwarded => filtered.Samples,
                _ => [],
            };
            foreach (SensorSample sample in samples.Where(_ => news.Step > _done).Select(rerun.Convert).OfType<SensorSample>())
            {
                _waiting.TryAdd(news.Step, []);
                _waiting[news.Step].Add(sample);
            }

            _last = news;
            estimates.AddRange(RunThrough((long)news.Step - rerun._lagSteps));
            return estimates;
        }

        public List<EstimateEvent> Finish() => _waiting.Count == 0 ? [] : [.. RunThrough(_waiting.Keys.Last())];

        private IEnumerable<EstimateEvent> RunThrough(long lastStep)
        {
            while (true)
            {
                // With no track, nothing happens until the next reading, however far off that is.
                long step = _filter.Tracker.HasEstimate ? _done + 1 : _waiting.Count == 0 ? long.MaxValue : _waiting.Keys.First();
                if (step > lastStep)
                {
                    yield break;
                }

                if (step > _done + _filter.CoastLimitSteps)
                {
                    _filter.Tracker.Stop();
                }

                _done = step;
                _filter.Readings.Clear();
                _waiting.Remove((int)step, out List<SensorSample>? samples);
                samples?.ForEach(_filter.Offer);
                _filter.Tracker.Step(_filter.Readings);
                double timeS = Math.Round(_last!.TimeS + ((step - _last.Step) * rerun.Plan.Field.Deployment.StepS), 3);
                if (_filter.Report(_last with { Step = (int)step, TimeS = timeS }, 1) is { } estimate)
                {
                    yield return estimate;
                }
            }
        }
    }
}
