namespace NanoMote.Estimation;

internal enum TrackState
{
    /// <summary>No target is known. An estimate, if there is one, is a first guess.</summary>
    Searching,

    /// <summary>The readings bear the estimate out.</summary>
    Tracking,

    /// <summary>
    /// The readings stopped, or stopped fitting. The estimate is the last one, or a first guess at the new place.
    /// </summary>
    Lost,
}
