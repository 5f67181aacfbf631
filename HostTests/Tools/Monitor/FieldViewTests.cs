using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.HostTests.Simulation;
using NanoMote.Monitor;
using NanoMote.Planning;

namespace NanoMote.HostTests.Monitor;

public class FieldViewTests
{
    private readonly NetworkPlan _plan = new(Bench.Grid(), new Seeds(1, 0));
    private readonly FieldView _view;

    public FieldViewTests()
    {
        _view = new FieldView(_plan);
        _view.Take(new LinkEvent(true, "a test"));
    }

    [Theory]
    [InlineData("ClockErrorUs", 45_000, "s1 found its clock adrift by 45 ms")]
    [InlineData("ClockAgeS", 600, "s1 has not heard the time for 10 min")]
    [InlineData("Overruns", 3, "s1 overran its step 3 times")]
    [InlineData("WorstStepMs", 700, "s1 overran its step with 700 ms of work")]
    [InlineData("SensorFailures", 1, "s1 could not read its sensor once")]
    [InlineData("RadioDrops", 2, "s1 had its radio fail or overflow 2 times")]
    [InlineData("FreeHeapBytes", 3000, "s1 has only 3,000 bytes of heap left")]
    public void A_bad_figure_is_put_in_words(string figure, int value, string words)
    {
        Report(1000, HealthFigure.Resets, 1);
        Assert.Empty(_view.Snapshot(0).Troubles);

        Report(1060, Enum.Parse<HealthFigure>(figure), value);

        Assert.StartsWith(words, Assert.Single(_view.Snapshot(0).Troubles).Text, StringComparison.Ordinal);
    }

    [Fact]
    public void A_count_that_has_stopped_rising_is_no_trouble()
    {
        Report(1000, HealthFigure.Overruns, 3);
        Report(1060, HealthFigure.Overruns, 3);

        Assert.Empty(_view.Snapshot(0).Troubles);
    }

    [Fact]
    public void Motes_of_another_field_are_noticed()
    {
        using Watch other = new(Bench.Grid("sensors[0].x=0.5"));
        other.Feed.Subscribe(_view.Take);

        other.Run(1);

        Assert.Equal(TroubleKind.Field, Assert.Single(_view.Snapshot(other.Link.NowMs / 1000.0).Troubles).Kind);
    }

    [Theory]
    [InlineData("lost", "the track was lost")]
    [InlineData("gap", "no estimate reached this computer for 5.5 s")]
    [InlineData("few", "only two sensors reported in this step")]
    [InlineData("outlier", "s8 read 3.5 where 1.12 was expected")]
    [InlineData("moved", "4 of 4 sensors put it elsewhere")]
    [InlineData("unseen", "set monitor.forward_readings")]
    public void A_jump_is_given_its_reason_and_breaks_the_trail(string cause, string reason)
    {
        for (int i = 0; i <= 10; i++)
        {
            Read(i, 4, node => node.DistanceTo(0.9 + (i / 100.0), 1));
            Estimate(i, 0.9 + (i / 100.0), i == 10 && cause == "lost" ? TrackState.Lost : TrackState.Tracking);
        }

        Assert.Empty(_view.Snapshot(0).Notices);
        int step = cause == "gap" ? 21 : 11;
        if (cause != "unseen")
        {
            Read(step, cause == "few" ? 2 : 4,
                node => cause == "moved" ? node.DistanceTo(3.8, 1) : node.Id == "s8" ? 3.5 : node.DistanceTo(1, 1));
        }

        Estimate(step, 3, TrackState.Tracking);

        string notice = Assert.Single(_view.Snapshot(0).Notices).Text;
        Assert.StartsWith("Target 1 jumped 2.0 m: ", notice, StringComparison.Ordinal);
        Assert.Contains(reason, notice, StringComparison.Ordinal);
        Assert.Equal([11, 1], _view.Snapshot(0).Targets.Single().Trail.Select(stretch => stretch.Count));
    }

    private void Report(int uptimeS, HealthFigure figure, int value)
    {
        HealthMessage health = new();
        health.Set(HealthFigure.UptimeS, uptimeS);
        health.Set(figure, value);
        _view.Take(new HealthEvent(_plan.Field.Nodes[0], health.Values) { Step = 2 * uptimeS });
    }

    private void Read(int step, int sensors, Func<Node, double> metres)
    {
        SensorSample[] samples =
            [.. _plan.Field.Sensors.Take(sensors).Select(node => new SensorSample(node, _plan.Scale.Length(metres(node)), 0, 0))];
        _view.Take(new FilterStepEvent(1, false, samples) { Step = step });
    }

    private void Estimate(int step, double x, TrackState state)
    {
        ExactEstimate exact = new(state, _plan.Scale.X(x), _plan.Scale.Y(1), 0, 0, 1, 0, 1);
        _view.Take(
            new EstimateEvent(exact.ToTrackPoint(_plan.Scale, 1, step / 2.0), exact, false) { Step = step, TimeS = step / 2.0 });
    }
}
