using NanoMote.Estimation;

namespace NanoMote.Conformance;

/// <summary>
/// A seeded computation, with a digest of all that it gives and checks that what it gives makes sense. The constructor sets
/// it up, and it is run once.
/// </summary>
internal abstract class Case
{
    public readonly string Name;

    /// <summary>What was expected by the first check that failed, or null.</summary>
    public string? Failure;

    private long _digest;

    protected Case(string name)
    {
        Name = name;
    }

    /// <summary>Does the work. It allocates nothing, so that the mote code's allocations can be counted around it.</summary>
    public abstract void Run();

    /// <summary>Checks the outcome, and gives the name, the digest and any failure.</summary>
    public string Line()
    {
        Check();
        string line = Name + " ";
        for (int shift = 60; shift >= 0; shift -= 4)
        {
            line += "0123456789abcdef".Substring((int)(_digest >> shift) & 15, 1);
        }

        return Failure == null ? line : line + " FAILED, expected " + Failure;
    }

    /// <summary>Each round is one-to-one, so a single wrong value always changes the digest.</summary>
    public void Add(long value)
    {
        long mixed = (_digest + value + 1) * 0x5851F42D4C957F2D;
        _digest = mixed ^ ((mixed >> 33) & int.MaxValue);
    }

    public void Add(int[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            Add(values[i]);
        }
    }

    public void Add(Estimate estimate)
    {
        Add(estimate.X);
        Add(estimate.Y);
        Add(estimate.U);
        Add(estimate.V);
        Add(estimate.VarX);
        Add(estimate.CovXY);
        Add(estimate.VarY);
        Add(estimate.VarVelocity);
    }

    public void Add(byte[] bytes, int length)
    {
        Add(length);
        for (int i = 0; i < length; i++)
        {
            Add(256 | bytes[i]);
        }
    }

    /// <summary>Calls <see cref="Expect"/> on what <see cref="Run"/> found.</summary>
    protected abstract void Check();

    protected void Expect(bool holds, string what)
    {
        if (!holds)
        {
            Failure ??= what;
        }
    }
}
