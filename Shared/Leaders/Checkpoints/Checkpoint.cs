using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// A track's whole state after some step, small enough for one frame. Every leader that resumes from it gets the same particles,
/// so it serves for a lost frame, a reboot, joining late and a hand-off alike.
/// </summary>
internal sealed class Checkpoint
{
    // Limits of the frame format: absent leaders, the steps by which a checkpoint is older than its frame, a tracker's values.
    private const int MaxAbsent = 3;
    private const int MaxAge = 64;
    private const int MaxMemory = 1 << 20;

    public readonly QuantizedMixture Belief;
    public readonly int[] Memory = new int[Tracker.MemorySize];

    /// <summary>The leaders that have not answered lately, whose sensors are passed over.</summary>
    public readonly LeaderSet Absent = new(MaxAbsent);

    public int Step;

    /// <summary>How many sensors' readings the leader that made it did not get.</summary>
    public int Missing;

    public Checkpoint(int components)
    {
        Belief = new QuantizedMixture(components);
    }

    public int Digest()
    {
        int digest = Hash.Mix(Hash.Mix(0, Step), Missing);
        for (int i = 0; i < Tracker.MemorySize; i++)
        {
            digest = Hash.Mix(digest, Memory[i]);
        }

        return Absent.Digest(Belief.Digest(digest));
    }

    /// <summary>
    /// Positive if this checkpoint is to be preferred, and 0 if they are the same. Every leader ranks alike: a confirmed track
    /// first, then the later, then the one that missed fewer readings, then the smaller hash.
    /// </summary>
    public int CompareTo(Checkpoint other)
    {
        if (Tracker.WasTracking(Memory) != Tracker.WasTracking(other.Memory))
        {
            return Tracker.WasTracking(Memory) ? 1 : -1;
        }

        if (Step != other.Step || Missing != other.Missing)
        {
            return Step > other.Step || (Step == other.Step && Missing < other.Missing) ? 1 : -1;
        }

        int mine = Digest();
        int theirs = other.Digest();
        return mine == theirs ? 0 : mine < theirs ? 1 : -1;
    }

    /// <summary>Writes it into a frame about <paramref name="frameStep"/>, which is not before its own step.</summary>
    public void Write(BitWriter bits, int frameStep)
    {
        bits.WriteCount(frameStep - Step, 0);
        bits.WriteCount(Missing, 0);
        for (int i = 0; i < Tracker.MemorySize; i++)
        {
            bits.WriteSigned(Memory[i], 0);
        }

        Absent.Write(bits, Step);
        Belief.Write(bits);
    }

    /// <summary>Reads the rest of a body.</summary>
    public bool TryRead(BitReader bits, int frameStep)
    {
        Step = frameStep - bits.ReadCount(0, MaxAge);
        Missing = bits.ReadCount(0, ScheduleMessage.MaxSensors);
        for (int i = 0; i < Tracker.MemorySize; i++)
        {
            Memory[i] = bits.ReadSigned(0, MaxMemory);
        }

        Absent.Read(bits, Step);
        Belief.Read(bits);
        return bits.EndedCleanly() && Step >= 0;
    }
}
