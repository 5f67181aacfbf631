namespace NanoMote.Estimation;

/// <summary>Turns each step's readings into a track. <see cref="Tracker"/> is the usual one.</summary>
internal abstract class Estimator
{
    /// <summary>The estimate for the end of the last step; meaningful when <see cref="HasEstimate"/>.</summary>
    public readonly Estimate Estimate = new();

    public TrackState State;
    public bool HasEstimate;

    /// <summary>Whether a target is being followed. While none is, any sensor that notices one should report.</summary>
    public bool IsFollowing;

    /// <summary>Starts tracking from a known belief.</summary>
    public abstract void Start(Gaussian belief);

    /// <summary>Moves on by one step, with whatever was read in it; possibly nothing.</summary>
    public abstract void Step(ReadingSet readings);
}
