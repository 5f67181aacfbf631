namespace NanoMote.Estimation;

internal enum TrackState
{
    /// <summary>No target is known. An estimate, if there is one, is a tentative track.</summary>
    Searching,

    /// <summary>The track is confirmed: the readings fit it.</summary>
    Tracking,

    /// <summary>The readings stopped, or stopped fitting. The estimate is the last one, or a tentative track elsewhere.</summary>
    Lost,
}
