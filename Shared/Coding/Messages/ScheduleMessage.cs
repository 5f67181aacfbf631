using NanoMote.Numerics;

namespace NanoMote.Coding;

/// <summary>Names the sensors that are to measure in the coming steps. Every other sensor that hears it stands by.</summary>
internal sealed class ScheduleMessage
{
    public const int MaxSensors = 32;
    public const int MaxSteps = 31;

    /// <summary>The sensors' addresses, in rising order. A sensor's index in the list is its slot on the air.</summary>
    public readonly int[] Sensors;

    public int Count;

    /// <summary>The steps after the frame's for which it holds. With no sensors it calls on all to search.</summary>
    public int Steps;

    /// <summary>No new schedule will follow the next so many steps, so the sensors need not listen.</summary>
    public int SettledSteps;

    public ScheduleMessage(int maxSensors)
    {
        Sensors = new int[maxSensors];
    }

    /// <summary>A sensor's slot, or -1.</summary>
    public int SlotOf(int address) => Search.IndexOf(Sensors, Count, address);

    public void CallSearch(int steps)
    {
        Count = 0;
        Steps = steps;
        SettledSteps = 0;
    }

    public void CopyFrom(ScheduleMessage other)
    {
        System.Array.Copy(other.Sensors, Sensors, other.Count);
        Count = other.Count;
        Steps = other.Steps;
        SettledSteps = other.SettledSteps;
    }

    public void Write(BitWriter bits)
    {
        bits.Write((Steps << 11) | (SettledSteps << 6) | Count, 16);
        for (int i = 0; i < Count; i++)
        {
            bits.Write(Sensors[i], 16);
        }
    }

    public bool TryRead(BitReader bits)
    {
        int head = bits.ReadAligned16();
        Steps = head >> 11;
        SettledSteps = (head >> 6) & 31;
        int count = head & 63;
        if (count > Sensors.Length)
        {
            return false;
        }

        Count = count;
        for (int i = 0; i < count; i++)
        {
            Sensors[i] = bits.ReadAligned16();
        }

        return bits.EndedCleanly();
    }
}
