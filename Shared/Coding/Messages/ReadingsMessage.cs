namespace NanoMote.Coding;

/// <summary>The samples that several sensors took in the frame's step.</summary>
internal sealed class ReadingsMessage
{
    /// <summary>So many of the longest samples fit a frame.</summary>
    public const int MaxReadings = 16;

    private const int AddressOrder = 5;

    public readonly int[] Sensors = new int[MaxReadings];
    public readonly long[] Samples = new long[MaxReadings];
    public int Count;

    /// <summary>Adds a sample to a message that is not full.</summary>
    public void Add(int sensor, long sample)
    {
        Sensors[Count] = sensor;
        Samples[Count++] = sample;
    }

    /// <summary>Writes at least one reading. Addresses are delta coded, starting from the sender's.</summary>
    public void Write(BitWriter bits, int sender)
    {
        bits.Write(Count - 1, 4);
        int previous = sender;
        for (int i = 0; i < Count; i++)
        {
            bits.WriteSigned(Sensors[i] - previous, AddressOrder);
            previous = Sensors[i];
            Sample.Write(bits, Samples[i]);
        }
    }

    public bool TryRead(BitReader bits, int sender)
    {
        Count = bits.Read(4) + 1;
        int address = sender;
        for (int i = 0; i < Count; i++)
        {
            address += bits.ReadSigned(AddressOrder);
            if (address < 0 || address >= FrameHeader.Everyone)
            {
                return false;
            }

            Sensors[i] = address;
            Samples[i] = Sample.Read(bits);
        }

        return bits.EndedCleanly();
    }
}
