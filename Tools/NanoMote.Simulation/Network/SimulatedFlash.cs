using NanoMote.Motes;

namespace NanoMote.Simulation;

/// <summary>What a board keeps through a power cut.</summary>
internal sealed class SimulatedFlash : ICounterStore
{
    private int _counter;
    private int _stepFloor;

    public int Writes { get; private set; }

    /// <summary>Counts a write to another file than the counters'.</summary>
    public void NoteWrite() => Writes++;

    public int Load() => _counter;

    public void Save(int counter) => (_counter, Writes) = (counter, Writes + 1);

    public int LoadStepFloor() => _stepFloor;

    public void SaveStepFloor(int step) => (_stepFloor, Writes) = (step, Writes + 1);
}
