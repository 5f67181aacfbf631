using NanoMote.Deployments;

namespace NanoMote.Monitor;

/// <summary>All that the page shows at one moment. Times are Unix seconds and lengths metres.</summary>
/// <param name="TimeS">The moment.</param>
/// <param name="Source">The line that is being read.</param>
/// <param name="IsLive">Whether the gateway is being heard.</param>
/// <param name="Targets">Those with a recent estimate.</param>
/// <param name="Motes">By address.</param>
/// <param name="Troubles">What is wrong now, the worst first.</param>
/// <param name="Notices">What has happened, the latest first.</param>
internal sealed record Snapshot(
    double TimeS, string Source, bool IsLive, IReadOnlyList<TargetState> Targets, IReadOnlyList<MoteState> Motes,
    IReadOnlyList<Trouble> Troubles, IReadOnlyList<Notice> Notices)
{
    public PlaybackState? Playback { get; init; }
}

/// <param name="Point">The latest estimate, local or not.</param>
/// <param name="Trail">The recent ones, as x and y, oldest first; a new stretch starts after each jump.</param>
internal sealed record TargetState(TrackPoint Point, IReadOnlyList<IReadOnlyList<double[]>> Trail);

/// <param name="Id">As in the deployment.</param>
/// <param name="State"><c>awake</c>, <c>asleep</c>, <c>silent</c>, or <c>unknown</c> before any word of it.</param>
/// <param name="HeardS">When it was last heard.</param>
/// <param name="Health">Its last report, by <see cref="Coding.HealthFigure"/>.</param>
/// <param name="AwakeShare">The share of the steps between its last two reports in which its sensor measured.</param>
/// <param name="RejectedShare">The share of its recent readings that the filter rejected.</param>
internal sealed record MoteState(
    string Id, string State, double? HeardS, IReadOnlyDictionary<string, int>? Health, double? AwakeShare, double? RejectedShare);

/// <summary>The kinds of trouble, the worst first. Up to <see cref="Silent"/> something has stopped working.</summary>
internal enum TroubleKind
{
    Link,
    Version,
    Gateway,
    Field,
    Log,
    Silent,
    Disagrees,
    Sensor,
    Radio,
    Clock,
    Overrun,
    Memory,
    Key,
    Line,
}

/// <summary>
/// Something that is wrong, in plain words with a cure. A kind and a mote name the same trouble from moment to moment.
/// </summary>
internal sealed record Trouble(TroubleKind Kind, string? Mote, string Text)
{
    public bool IsGrave => Kind <= TroubleKind.Silent;
}

internal sealed record Notice(double TimeS, string Text);
