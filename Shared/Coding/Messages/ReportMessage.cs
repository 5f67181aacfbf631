namespace NanoMote.Coding;

/// <summary>One sensor's samples of consecutive steps, oldest first. The last is of the frame's step.</summary>
internal sealed class ReportMessage
{
    public const int MaxSteps = 16;

    public readonly long[] Samples;
    public int Count;

    public ReportMessage(int maxSteps)
    {
        Samples = new long[maxSteps];
    }

    public void Write(BitWriter bits)
    {
        bits.Write(Count - 1, 4);
        for (int i = 0; i < Count; i++)
        {
            bits.WriteFlag(Samples[i] != Sample.None);
            if (Samples[i] != Sample.None)
            {
                Sample.Write(bits, Samples[i]);
            }
        }
    }

    public bool TryRead(BitReader bits)
    {
        long[] samples = Samples;
        int count = bits.Read(4) + 1;
        if (count > samples.Length)
        {
            return false;
        }

        Count = count;
        for (int i = 0; i < count; i++)
        {
            samples[i] = bits.ReadFlag() ? Sample.Read(bits) : Sample.None;
        }

        return bits.EndedCleanly();
    }
}
