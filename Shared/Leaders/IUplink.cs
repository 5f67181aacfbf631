using NanoMote.Estimation;

namespace NanoMote.Leaders;

/// <summary>A leader's port to a computer. Only the gateway need have one.</summary>
internal interface IUplink
{
    /// <summary>Passes on the estimate for the end of a step. The object is not kept.</summary>
    void Publish(int step, TrackState state, Estimate estimate);

    /// <summary>Passes on an estimate between two exchanges, made from this leader's readings alone.</summary>
    void PublishLocal(int step, Estimate estimate);
}
