namespace NanoMote.Motes;

/// <summary>
/// Reads or writes a configuration file. Each configuration class has one <c>Visit</c> method that lists its values in file
/// order with their ranges, as in <c>Slots = io.Int(Slots, 1, 32)</c>. The mote's <see cref="ConfigReader"/> ignores the value
/// that it is given and returns the stored one. The desktop's writer stores the value and returns it.
/// </summary>
internal abstract class ConfigVisitor
{
    /// <summary>The first fault that was found.</summary>
    public ConfigFault Fault;

    /// <summary>Goes to a section, if the file has it. A writer makes the section only if it <paramref name="isUsed"/>.</summary>
    public abstract bool TryOpen(ConfigSection section, bool isUsed = true);

    public abstract long Long(long value, long min, long max);

    /// <summary>
    /// A value that was added to the end of a section after its release. It is 0 in older files, so 0 must mean "as before".
    /// </summary>
    public abstract int Optional(int value, int min, int max);

    /// <summary>The length of a list, which the rest of the section must be able to hold.</summary>
    public abstract int Count(int value, int min, int max, int valuesEach);

    /// <summary>A string of bytes, with the range of its length. Only start-up code may call this.</summary>
    public abstract byte[] Bytes(byte[] value, int min, int max);

    /// <summary>Goes to a section that must be there.</summary>
    public void Open(ConfigSection section) => Fail(!TryOpen(section), ConfigFault.Malformed);

    public int Int(int value, int min, int max) => (int)Long(value, min, max);

    public bool Flag(bool value) => Long(value ? 1 : 0, 0, 1) == 1;

    /// <summary>A member of an enumeration. One beyond the last belongs to newer firmware.</summary>
    public int Choice(int value, int last = int.MaxValue)
    {
        value = Int(value, 0, int.MaxValue);
        Support(value <= last);
        return value <= last ? value : 0;
    }

    /// <summary>Refuses values that do not fit together.</summary>
    public void Require(bool holds) => Fail(!holds, ConfigFault.OutOfRange);

    /// <summary>Refuses what this image has no code for.</summary>
    public void Support(bool isKnown) => Fail(!isKnown, ConfigFault.TooNew);

    protected void Fail(bool failed, ConfigFault fault)
    {
        if (failed && Fault == ConfigFault.None)
        {
            Fault = fault;
        }
    }
}
