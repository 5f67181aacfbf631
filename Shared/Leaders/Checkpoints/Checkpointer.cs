using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>Saves a tracker to a checkpoint, and resumes it from one.</summary>
internal sealed class Checkpointer
{
    /// <summary>The leader's own checkpoint.</summary>
    public Checkpoint Kept;

    /// <summary>Another leader's, read from a frame. It replaces the kept one only if it is well formed and better.</summary>
    public Checkpoint Offered;

    /// <summary>The kept belief, after <see cref="Expand"/> or <see cref="Resume"/>.</summary>
    public readonly GaussianMixture Belief;

    private readonly Tracker _tracker;
    private readonly KMeans _clustering;
    private readonly int _seed;

    public Checkpointer(Tracker tracker, int components, int seed)
    {
        Kept = new Checkpoint(components);
        Offered = new Checkpoint(components);
        Belief = new GaussianMixture(components);
        _tracker = tracker;
        _clustering = new KMeans(components);
        _seed = seed;
    }

    /// <summary>The seed of the kept checkpoint: the network's, and the step.</summary>
    public int Seed => Hash.Mix(_seed, Kept.Step);

    public void Save(int step, int missing, bool isRound = false)
    {
        ParticleFilter filter = _tracker.Filter;
        filter.Motion.ExposeVelocities(filter.Cloud);
        _clustering.Run(filter.Cloud, filter.Moments, Belief, isRound);
        SaveBelief(step, missing);
    }

    /// <summary>As <see cref="Save"/>, when <see cref="Belief"/> already describes the tracker's cloud.</summary>
    public void SaveBelief(int step, int missing)
    {
        Kept.Belief.Capture(Belief);
        _tracker.Save(Kept.Memory);
        Kept.Absent.Expire(step);
        Kept.Step = step;
        Kept.Missing = missing;
    }

    public void Expand() => Kept.Belief.Expand(Belief);

    /// <summary>Restarts the tracker from the kept checkpoint. The salt tells apart the draws of a step's several hops.</summary>
    public void Resume(int salt)
    {
        Expand();
        _tracker.Resume(Belief, Kept.Memory, Seed + salt);
    }
}
