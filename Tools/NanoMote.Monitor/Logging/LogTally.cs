namespace NanoMote.Monitor;

/// <summary>Counts events as they pass.</summary>
internal sealed class LogTally
{
    private double? _firstS;

    public double DurationS { get; private set; }

    public long Estimates { get; private set; }

    public long LostRecords { get; private set; }

    public IEnumerable<GatewayEvent> Watch(IEnumerable<GatewayEvent> events)
    {
        foreach (GatewayEvent news in events)
        {
            DurationS = Math.Round(news.ArrivedS - (_firstS ??= news.ArrivedS), 3);
            Estimates += news is EstimateEvent { IsLocal: false } ? 1 : 0;
            LostRecords += (news as GapEvent)?.Records ?? 0;
            yield return news;
        }
    }
}
