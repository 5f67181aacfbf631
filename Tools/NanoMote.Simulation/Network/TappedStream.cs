using NanoMote.Estimation;
using NanoMote.Leaders;

namespace NanoMote.Simulation;

/// <summary>A gateway's stream whose estimates also go to a listener, which so need not decode them.</summary>
internal sealed class TappedStream(IBytePort line, IUplink listener) : GatewayStream(line)
{
    public override void Publish(int step, TrackState state, Estimate estimate)
    {
        base.Publish(step, state, estimate);
        listener.Publish(step, state, estimate);
    }

    public override void PublishLocal(int step, Estimate estimate)
    {
        base.PublishLocal(step, estimate);
        listener.PublishLocal(step, estimate);
    }
}
