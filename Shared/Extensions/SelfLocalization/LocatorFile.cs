using NanoMote.Motes;

namespace NanoMote.SelfLocalization;

/// <summary>The localization section of a configuration. Nothing here may be used if the reader then has a fault.</summary>
internal sealed class LocatorFile
{
    public LocatorConfig Config = new();
    public RoundPlan Rounds = new();

    /// <summary>Replaces <see cref="MoteConfig.Peers"/>, since the mote must hear all its neighbours.</summary>
    public int Peers;

    /// <summary>The origin and the unit, for a board to print its position in metres.</summary>
    public long OriginXMm;
    public long OriginYMm;
    public long SpanMm;

    private const int MaxRoundMs = 1 << 28;
    private const long MaxMm = 1L << 40;

    public LocatorFile()
    {
    }

    public LocatorFile(ConfigReader reader, MoteConfig mote)
    {
        Visit(reader);
        mote.Peers = Peers;
        reader.Close();
    }

    public void Visit(ConfigVisitor io)
    {
        io.Open(ConfigSection.Localization);
        Peers = io.Int(Peers, 1, 1 << 10);
        Rounds.Rounds = io.Int(Rounds.Rounds, RoundPlan.FirstSolvingRound + 1, 1 << 10);
        Rounds.RoundMs = io.Int(Rounds.RoundMs, 2, MaxRoundMs);
        Rounds.SolveMs = io.Int(Rounds.SolveMs, 1, Rounds.RoundMs - 1);
        Rounds.SpeakMs = io.Int(Rounds.SpeakMs, 0, Rounds.SolveMs);
        Config.Visit(io);
        OriginXMm = io.Long(OriginXMm, -MaxMm, MaxMm);
        OriginYMm = io.Long(OriginYMm, -MaxMm, MaxMm);
        SpanMm = io.Long(SpanMm, 0, MaxMm);
    }
}
