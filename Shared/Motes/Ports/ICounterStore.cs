namespace NanoMote.Motes;

/// <summary>Two numbers in flash, each 0 until saved. A save returns only when it is safe from a power cut.</summary>
internal interface ICounterStore
{
    /// <summary>No frame has yet carried this, or a later number, as its counter.</summary>
    int Load();

    void Save(int counter);

    /// <summary>No frame has yet been about this step, or a later one. Only the gateway keeps it.</summary>
    int LoadStepFloor();

    void SaveStepFloor(int step);
}
