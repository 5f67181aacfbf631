using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>How the target moves. A model keeps no state of its own, so several filters may share one.</summary>
internal abstract class MotionModel(long velocityVariance, long stepVariance, bool isContinuous)
{
    /// <summary>The variance of a velocity component when nothing is known of the target.</summary>
    public readonly long VelocityVariance = velocityVariance;

    /// <summary>The variance that a step adds to a coordinate, apart from the velocity's doing.</summary>
    public readonly long StepVariance = stepVariance;

    /// <summary>
    /// Whether the model moves by any fraction of a step, with any velocity. The others move by whole steps, and their
    /// velocities are not regularised.
    /// </summary>
    public readonly bool IsContinuous = isContinuous;

    /// <summary>
    /// The standard deviation that a step adds to the heading, in <see cref="Trig"/>'s unit; 0 unless <see cref="HasOneSpeed"/>.
    /// </summary>
    public virtual int Wander => 0;

    /// <summary>
    /// Whether every step has one length. Such a model keeps headings in the upper half of <see cref="ParticleCloud.Mode"/>, and
    /// leaves the velocities spare. The filter takes its particles as kernels (<see cref="KernelMove"/>).
    /// </summary>
    public bool HasOneSpeed => Wander != 0;

    /// <summary>
    /// Moves every particle on by up to two steps; by exactly one unless <see cref="IsContinuous"/>. Gives the variance
    /// that this added to a velocity component.
    /// </summary>
    public abstract long Advance(ParticleCloud cloud, SeededRandom random, int timeQ8);

    /// <summary>
    /// Sets the weighted mean and variance of the velocity. The old mean in <paramref name="moments"/> must be near.
    /// </summary>
    public abstract void MeasureVelocity(ParticleCloud cloud, Estimate moments);

    /// <summary>Brings the cloud's velocities up to date, for code that reads them.</summary>
    public virtual void ExposeVelocities(ParticleCloud cloud)
    {
    }

    /// <summary>Fits the model to velocities that something else has written into the cloud.</summary>
    public virtual void AdoptVelocities(ParticleCloud cloud)
    {
    }

    /// <summary>Replaces every particle by an evenly spread draw. The weights stay.</summary>
    public virtual void Draw(Gaussian belief, ParticleCloud cloud, SeededRandom random)
    {
        belief.Draw(cloud, 0, cloud.Count, random);
        AdoptVelocities(cloud);
    }

    /// <summary>Draws the velocities of a target of which nothing is known.</summary>
    public void ScatterVelocities(ParticleCloud cloud, SeededRandom random)
    {
        int[] us = cloud.U;
        int[] vs = cloud.V;
        int[] normalQ12 = Normal.QuantilesQ12;
        long spread = Fixed.Sqrt(VelocityVariance);
        int first = random.Next();
        int second = random.Next();
        for (int i = 0, count = cloud.Count; i < count; i++)
        {
            first = unchecked(first + Lattice.Third);
            second = unchecked(second + Lattice.Fourth);
            us[i] = (int)((spread * normalQ12[(first >> 24) + 128]) >> 12);
            vs[i] = (int)((spread * normalQ12[(second >> 24) + 128]) >> 12);
        }

        AdoptVelocities(cloud);
    }
}
