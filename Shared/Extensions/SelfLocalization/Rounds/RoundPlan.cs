namespace NanoMote.SelfLocalization;

/// <summary>
/// When things happen. A session is a round of measuring, two in which the values are shared, and then the rounds of solving.
/// Sessions follow each other on the network's time, so a mote that boots late joins the next.
/// </summary>
internal sealed class RoundPlan
{
    /// <summary>The first round of solving.</summary>
    public const int FirstSolvingRound = 3;

    /// <summary>The rounds in a session, all counted.</summary>
    public int Rounds;
    public int RoundMs;

    /// <summary>When in a round this mote speaks, and when all have spoken and each works out its position.</summary>
    public int SpeakMs;
    public int SolveMs;
}
