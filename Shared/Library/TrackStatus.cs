namespace NanoMote.Library;

/// <summary>How far a <see cref="PositionTracker"/>'s position can be believed.</summary>
public enum TrackStatus
{
    /// <summary>There is no position.</summary>
    None = 0,

    /// <summary>The position is a first guess.</summary>
    Searching = 1,

    /// <summary>The readings bear the position out.</summary>
    Tracking = 2,

    /// <summary>
    /// The readings stopped, or stopped fitting. The position is the last one, or a first guess at the new position.
    /// </summary>
    Lost = 3,
}
