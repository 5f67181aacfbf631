namespace NanoMote.Motes;

/// <summary>
/// Keeps the frame counter and the step floor in two files, written in turn, so that a power cut spoils at most the one that
/// was being replaced. A record is a serial number, the counter and the floor, and then the complement of each.
/// </summary>
internal sealed class StoredCounters : ICounterStore
{
    private const int Half = 12;

    private readonly IFileStore _files;
    private readonly byte[] _record = new byte[2 * Half];
    private int _serial;
    private int _counter;
    private int _stepFloor;

    public StoredCounters(IFileStore files)
    {
        _files = files;
        byte[] even = files.Read(StoredFile.CountersA);
        byte[] odd = files.Read(StoredFile.CountersB);
        bool evenIsNewer = !IsSound(odd) || (IsSound(even) && unchecked(BigEndian.Read(even, 0) - BigEndian.Read(odd, 0)) > 0);
        byte[] newer = evenIsNewer ? even : odd;
        if (IsSound(newer))
        {
            _serial = BigEndian.Read(newer, 0);
            _counter = BigEndian.Read(newer, 4);
            _stepFloor = BigEndian.Read(newer, 8);
        }

        // A spoilt record may have been whole once, and its block of counters used.
        if (IsSpoilt(even) || IsSpoilt(odd))
        {
            _counter = unchecked(_counter + Link.CounterBlock);
        }
    }

    public int Load() => _counter;

    public int LoadStepFloor() => _stepFloor;

    public void Save(int counter) => Write(counter, _stepFloor);

    public void SaveStepFloor(int step) => Write(_counter, step);

    private static bool IsSpoilt(byte[] record) => record.Length != 0 && !IsSound(record);

    private static bool IsSound(byte[] record)
    {
        bool sound = record.Length == 2 * Half;
        for (int i = 0; sound && i < Half; i += 4)
        {
            sound = BigEndian.Read(record, i) == ~BigEndian.Read(record, Half + i);
        }

        return sound;
    }

    private void Write(int counter, int stepFloor)
    {
        int serial = unchecked(_serial + 1);
        Put(0, serial);
        Put(4, counter);
        Put(8, stepFloor);
        _files.Write((serial & 1) == 0 ? StoredFile.CountersA : StoredFile.CountersB, _record);
        _serial = serial;
        _counter = counter;
        _stepFloor = stepFloor;
    }

    private void Put(int offset, int value)
    {
        BigEndian.Write(_record, offset, value);
        BigEndian.Write(_record, Half + offset, ~value);
    }
}
