namespace NanoMote.Motes;

/// <summary>One number that outlives a reboot: no frame has yet carried it, or a later one, as its counter.</summary>
internal interface ICounterStore
{
    /// <summary>The number last saved, or 0.</summary>
    int Load();

    /// <summary>Returns only when the number is safe from a power cut.</summary>
    void Save(int counter);
}
