namespace NanoMote.Coding;

/// <summary>What a frame's body holds. The numbers are on the air: never reuse one.</summary>
internal enum FrameKind
{
    /// <summary>A leader tells the sensors which of them are to measure.</summary>
    Order = 1,

    /// <summary>A sensor's readings, for its leader.</summary>
    Report = 2,

    /// <summary>A leader has received a frame that carried a ticket.</summary>
    Receipt = 3,

    /// <summary>Readings on their way from leader to leader.</summary>
    Readings = 4,

    /// <summary>An order on its way to the leader that is to broadcast it.</summary>
    RoutedOrder = 5,

    /// <summary>The network's time, from the gateway or a leader that repeats it.</summary>
    Beacon = 28,

    /// <summary>A mote asks for the time.</summary>
    TimeRequest = 29,

    /// <summary>The time, for the mote whose request it echoes.</summary>
    TimeAnswer = 30,
}
