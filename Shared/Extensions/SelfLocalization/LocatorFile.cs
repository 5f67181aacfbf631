using NanoMote.Motes;

namespace NanoMote.SelfLocalization;

/// <summary>The localization section of a configuration. Nothing here may be used if the reader then has a fault.</summary>
internal sealed class LocatorFile
{
    public readonly LocatorConfig Config = new();
    public readonly RoundPlan Rounds = new();

    /// <summary>The origin and the unit, for a board to print its place in metres.</summary>
    public readonly long OriginXMm;
    public readonly long OriginYMm;
    public readonly long SpanMm;

    private const int MaxRoundMs = 1 << 28;
    private const long MaxMm = 1L << 40;

    /// <summary>Raises the mote's <see cref="MoteConfig.Peers"/>, since it must hear all its neighbours.</summary>
    public LocatorFile(ConfigReader reader, MoteConfig mote)
    {
        reader.Open(ConfigSection.Localization);
        mote.Peers = reader.Int(1, 1 << 10);
        Rounds.Rounds = reader.Int(RoundPlan.FirstSolvingRound + 1, 1 << 10);
        Rounds.RoundMs = reader.Int(2, MaxRoundMs);
        Rounds.SolveMs = reader.Int(1, Rounds.RoundMs - 1);
        Rounds.SpeakMs = reader.Int(0, Rounds.SolveMs);
        ReadMethod(reader, Config);
        ReadModel(reader, Config);
        OriginXMm = reader.Long(-MaxMm, MaxMm);
        OriginYMm = reader.Long(-MaxMm, MaxMm);
        SpanMm = reader.Long(0, MaxMm);
        reader.Close();
    }

    private static void ReadMethod(ConfigReader reader, LocatorConfig config)
    {
        config.Method = (LocateMethod)reader.Choice((int)LocateMethod.Robust);
        config.Proposal = (SampleProposal)reader.Choice((int)SampleProposal.Iterated);
        config.Cost = (SampleCost)reader.Choice((int)SampleCost.Fair);
        config.Region = (RegionShape)reader.Choice((int)RegionShape.Ellipse);
        config.Samples = reader.Int(1, LocatorConfig.MaxSamples);
        config.Selects = reader.Flag();
        config.Cooperates = reader.Flag();
        config.Links = reader.Int(1, LocatorConfig.MaxLinks);
    }

    private static void ReadModel(ConfigReader reader, LocatorConfig config)
    {
        config.IsRss = reader.Flag();
        config.MeasureAt0Dbm = reader.Int(-(1 << 28), 1 << 28);
        config.SlopeQ8 = reader.Int(0, 1 << 16);
        config.Near = reader.Int(0, LocatorConfig.Span);
        config.Noise = reader.Int(LocatorConfig.Finest, LocatorConfig.Far);
        config.GainNoise = reader.Int(0, config.Noise);
        config.Width = reader.Int(0, LocatorConfig.Span);
        config.Height = reader.Int(0, LocatorConfig.Span);
        config.Margin = reader.Int(LocatorConfig.Finest, LocatorConfig.Span);
        config.PriorX = reader.Int(-LocatorConfig.Far, LocatorConfig.Far);
        config.PriorY = reader.Int(-LocatorConfig.Far, LocatorConfig.Far);
        config.PriorSigma = reader.Int(0, LocatorConfig.Span);
        reader.Require(config.PriorSigma is 0 or >= LocatorConfig.Finest);
    }
}
