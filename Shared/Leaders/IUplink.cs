using NanoMote.Estimation;

namespace NanoMote.Leaders;

/// <summary>The gateway's port to a computer.</summary>
internal interface IUplink
{
    /// <summary>Passes on the estimate for the end of a step. The object is not kept.</summary>
    void Publish(int step, TrackState state, Estimate estimate);
}
