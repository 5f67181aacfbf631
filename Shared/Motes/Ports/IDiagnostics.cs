namespace NanoMote.Motes;

/// <summary>What only the board can tell of a mote's health. It is read once a report, and 0 means unknown.</summary>
internal interface IDiagnostics
{
    /// <summary>The boots before this one.</summary>
    int Resets { get; }

    int FreeHeapBytes { get; }

    /// <summary>The times since the boot that the sensor's driver failed.</summary>
    int SensorFailures { get; }

    /// <summary>The same for the radio.</summary>
    int RadioFailures { get; }

    /// <summary>The frames since the boot for which one of the radio's queues had no room.</summary>
    int RadioDrops { get; }

    /// <summary>The longest that the mote has been busy at a stretch since the last call.</summary>
    int TakeWorstStepMs();
}
