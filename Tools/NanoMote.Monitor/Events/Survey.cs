using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Motes;

namespace NanoMote.Monitor;

/// <summary>
/// Until it is disposed, has every sensor report in every step. It answers each hello with an authenticated request for
/// a little longer, so the motes go back to sleep by themselves when the computer goes away.
/// </summary>
internal sealed class Survey : IDisposable
{
    private const int LeaseMs = 10_000;

    private readonly GatewayFeed _feed;
    private readonly IAuthenticator _authenticator;
    private readonly Action<Reading> _collect;
    private readonly IDisposable _subscription;
    private int _askedStep = -1;

    /// <param name="feed">The gateway.</param>
    /// <param name="authenticator">Holds the network's key.</param>
    /// <param name="collect">Gets each reading once, on the feed's thread, in its sensor's unit and Unix seconds.</param>
    public Survey(GatewayFeed feed, IAuthenticator authenticator, Action<Reading> collect)
    {
        Deployment deployment = feed.Plan.Field.Deployment;
        if (deployment.Monitor.HealthEveryS == 0)
        {
            throw InputException.AtKey(deployment.Source, "monitor.health_every_s", "with 0 the leaders pass on nothing but "
                + "estimates, so there can be no survey. Set it to 60, and provision and flash the motes again.");
        }

        (_feed, _authenticator, _collect) = (feed, authenticator, collect);
        _subscription = feed.Subscribe(Take);
    }

    public void Dispose() => _subscription.Dispose();

    private void Take(GatewayEvent news)
    {
        if (news is SampleEvent sample)
        {
            _collect(sample.Reading);
        }
        else if (news is HelloEvent hello && hello.Step != _askedStep)
        {
            _askedStep = hello.Step;
            _feed.Link.Send(Request(hello));
        }
    }

    private byte[] Request(HelloEvent hello)
    {
        const int End = FrameHeader.Bytes + 2;
        Timetable time = _feed.Plan.Timetable;
        byte[] frame = new byte[End];
        byte[] tag = new byte[FrameHeader.TagBytes];
        new FrameHeader
        {
            Kind = FrameKind.Survey,
            Network = hello.Network,
            Source = SurveyMessage.Computer,
            Destination = _feed.Plan.Field.Gateway.Address,

            // A gateway's steps never run backwards, so they serve as a counter that outlives this program.
            Counter = hello.Step,
            Step = hello.Step,
        }.Write(frame);
        int steps = (LeaseMs / time.StepMs) + (2 * time.WatchSteps) + time.VectorSteps + time.MaxHops;
        BitWriter body = new(frame);
        body.Begin(FrameHeader.Bytes, End);
        SurveyMessage.Write(body, Math.Min(steps, SurveyMessage.MaxSteps));
        _authenticator.Compute(frame, End, tag);
        return [.. frame, .. tag];
    }
}
