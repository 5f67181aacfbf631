namespace NanoMote.Motes;

/// <summary>
/// Keeps a step in the gateway's flash that is well ahead of the network's. A gateway that must start the time afresh starts
/// there, so no step comes twice and no recorded frame becomes fresh again.
/// </summary>
internal sealed class StepLease(ICounterStore store)
{
    /// <summary>The stored step is from one to two times this far ahead, so the flash is written once in so many steps.</summary>
    public const int Steps = 1 << 16;

    /// <summary>No frame has carried this step or a later one.</summary>
    public int Floor;

    private readonly ICounterStore _store = store;

    /// <summary>The gateway has been at this step, so an earlier time is that of an epoch that has ended.</summary>
    public int Reached => Floor - (2 * Steps);

    public void Load() => Floor = _store.LoadStepFloor();

    public void Renew(int step)
    {
        if (Floor - step < Steps)
        {
            Floor = step + (2 * Steps);
            _store.SaveStepFloor(Floor);
        }
    }
}
