namespace NanoMote.Motes;

/// <summary>
/// Keeps the frame counter and the step floor in two files, written in turn, so that a power cut corrupts at most the one that
/// was being replaced. A record is a serial number, the counter and the floor, and then the complement of each.
/// </summary>
internal sealed class StoredCounters : ICounterStore
{
    private const int HalfBytes = 12;

    private readonly IFileStore _files;
    private readonly byte[] _record = new byte[2 * HalfBytes];
    private int _serial;
    private int _counter;
    private int _stepFloor;

    public StoredCounters(IFileStore files)
    {
        _files = files;
        byte[] even = files.Read(StoredFile.CountersA);
        byte[] odd = files.Read(StoredFile.CountersB);
        bool evenIsNewer = !IsIntact(odd)
            || (IsIntact(even) && unchecked(BigEndian.Read(even, 0) - BigEndian.Read(odd, 0)) > 0);
        byte[] newer = evenIsNewer ? even : odd;
        if (IsIntact(newer))
        {
            _serial = BigEndian.Read(newer, 0);
            _counter = BigEndian.Read(newer, 4);
            _stepFloor = BigEndian.Read(newer, 8);
        }

        // A corrupt record may once have been intact, so skip the block of counters that it may have reserved.
        if (IsCorrupt(even) || IsCorrupt(odd))
        {
            _counter = unchecked(_counter + Link.CounterBlock);
        }
    }

    public int Load() => _counter;

    public int LoadStepFloor() => _stepFloor;

    public void Save(int counter) => Write(counter, _stepFloor);

    public void SaveStepFloor(int step) => Write(_counter, step);

    private static bool IsCorrupt(byte[] record) => record.Length != 0 && !IsIntact(record);

    private static bool IsIntact(byte[] record)
    {
        bool intact = record.Length == 2 * HalfBytes;
        for (int i = 0; intact && i < HalfBytes; i += 4)
        {
            intact = BigEndian.Read(record, i) == ~BigEndian.Read(record, HalfBytes + i);
        }

        return intact;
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
        BigEndian.Write(_record, HalfBytes + offset, ~value);
    }
}
