namespace NanoMote.Deployments;

/// <summary>
/// A row of a nodes file. An anchor's position is known to within its sigma; anyone else's is only for scoring.
/// </summary>
internal sealed record SurveyNode(string Id, (double X, double Y)? Place, bool IsAnchor, double SigmaM = 0);

/// <summary>The strength or range of the link from one mote, as another measured it.</summary>
internal sealed record SurveyLink(string From, string To, double Value);

/// <summary>What a mote has found of its own position. The numbers mean nothing unless <see cref="HasPosition"/>.</summary>
/// <param name="Id">The mote.</param>
/// <param name="Status">One of the constants.</param>
/// <param name="X">Metres.</param>
/// <param name="Y">Metres.</param>
/// <param name="VarX">Square metres.</param>
/// <param name="CovXy">Square metres.</param>
/// <param name="VarY">Square metres.</param>
/// <param name="LeftOut">The neighbours that anchor selection did not use.</param>
internal sealed record MotePosition(
    string Id, string Status, double X, double Y, double VarX, double CovXy, double VarY, IReadOnlyList<string> LeftOut)
{
    public const string Anchor = "beacon";
    public const string Placed = "placed";
    public const string TooFewLinks = "too-few-links";
    public const string Ambiguous = "ambiguous";

    /// <summary>The mote was off, or without the network's time, for a part of the session.</summary>
    public const string Absent = "absent";

    public bool HasPosition => Status is Anchor or Placed;
}
