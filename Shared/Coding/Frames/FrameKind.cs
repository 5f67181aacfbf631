namespace NanoMote.Coding;

/// <summary>What a frame's body holds. The numbers are on the air: never reuse one.</summary>
internal enum FrameKind
{
    /// <summary>A leader tells the sensors which of them are to measure.</summary>
    Schedule = 1,

    /// <summary>A sensor's readings, for its leader.</summary>
    Report = 2,

    /// <summary>ARQ's acknowledgement, which echoes a payload's sequence number.</summary>
    Ack = 3,

    /// <summary>Readings on their way from leader to leader.</summary>
    Readings = 4,

    /// <summary>A schedule on its way to the leader that is to broadcast it.</summary>
    RoutedSchedule = 5,

    /// <summary>Readings of a target that no one is known to track.</summary>
    DetectionReport = 6,

    /// <summary>Estimates on their way to the gateway.</summary>
    Estimates = 7,

    /// <summary>The state that leaders in step share.</summary>
    Checkpoint = 8,

    /// <summary>Huffman-coded readings of several steps.</summary>
    Vector = 9,

    /// <summary>A leader asks for readings that it has missed, or for the checkpoint.</summary>
    Request = 10,

    /// <summary>A leader says that it holds the track.</summary>
    Claim = 11,

    /// <summary>A track, for the successor that is to hold it.</summary>
    Handoff = 12,

    /// <summary>A leader is asked to be next in a chain.</summary>
    Query = 13,

    /// <summary>It accepts with a reading, or refuses with none.</summary>
    Answer = 14,

    /// <summary>A part of a particle set.</summary>
    Fragment = 15,

    /// <summary>A chain has lost the track, and calls for this step's detection reports.</summary>
    Alarm = 16,

    /// <summary>The links that a mote has measured, to find its position.</summary>
    Links = 17,

    /// <summary>Where a mote takes itself to be.</summary>
    Place = 18,

    /// <summary>A sensor's health, for its leader.</summary>
    Health = 20,

    /// <summary>Telemetry records, on their way to the gateway.</summary>
    TelemetryBatch = 21,

    /// <summary>Every sensor is to report in every step, for a calibration.</summary>
    Survey = 22,

    /// <summary>Which of a cluster's detectors see a target, or how many, on the way to the gateway.</summary>
    Detections = 23,

    /// <summary>A leader's belief and prediction, on their way to the gateway.</summary>
    Summary = 24,

    /// <summary>The gateway's fused belief, for every leader.</summary>
    Feedback = 25,

    /// <summary>A reading or the weights of a mote in a swarm. Its receivers guard against replays themselves.</summary>
    Post = 27,

    /// <summary>The network's time, from the gateway or a leader that repeats it.</summary>
    Sync = 28,

    /// <summary>A mote asks for the time.</summary>
    TimeRequest = 29,

    /// <summary>The time, for the mote whose request it echoes.</summary>
    TimeAnswer = 30,

    /// <summary>The gateway of a swarm says which motes are the next step's particles.</summary>
    Call = 31,
}
