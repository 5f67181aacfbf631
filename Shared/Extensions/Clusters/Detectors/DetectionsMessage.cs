using NanoMote.Coding;

namespace NanoMote.Detectors;

/// <summary>A cluster's report on one step: which of its sensors detect, or only how many, and which are dead.</summary>
internal sealed class DetectionsMessage(bool isCountOnly)
{
    /// <summary>By index in the cluster. It is empty if only the count is sent.</summary>
    public readonly BitRow Detecting = new(Cluster.MaxSensors);
    public readonly BitRow Dead = new(Cluster.MaxSensors);

    /// <summary>The address of the cluster's leader.</summary>
    public int Leader;

    public int Size;
    public int Count;
    public int DeadCount;

    private readonly bool _isCountOnly = isCountOnly;

    public void Fill(int leader, Cluster cluster, int step)
    {
        Leader = leader;
        Size = cluster.Addresses.Length;
        Count = 0;
        DeadCount = 0;
        Detecting.Clear();
        Dead.Clear();
        for (int index = 0; index < Size; index++)
        {
            if (cluster.Detects(index, step))
            {
                Detecting.Put(index, !_isCountOnly);
                Count++;
            }
            else if (!cluster.IsAlive(index, step))
            {
                Dead.Put(index, true);
                DeadCount++;
            }
        }
    }

    public void Write(BitWriter bits)
    {
        bits.Write(Leader, 16);
        bits.Write(Size, 8);
        if (_isCountOnly)
        {
            bits.WriteCount(Count, 0);
        }

        Detecting.Write(bits, _isCountOnly ? 0 : Size);
        bits.WriteFlag(DeadCount != 0);
        Dead.Write(bits, DeadCount == 0 ? 0 : Size);
    }

    public bool TryRead(BitReader bits)
    {
        Leader = bits.Read(16);
        Size = bits.Read(8);
        Count = _isCountOnly ? bits.ReadCount(0, Size) : Detecting.Read(bits, Size);
        DeadCount = Dead.Read(bits, bits.ReadFlag() ? Size : 0);
        return bits.EndedCleanly();
    }
}
