namespace NanoMote.Simulation;

/// <summary>The figures of some <see cref="SetScore"/>s, named as in <c>--json</c>. Delays are in scored times.</summary>
internal sealed record SetSummary(
    double OspaM, double RightCountShare, double? MeanBirthDelay, int? WorstBirthDelay, double? MeanDeathDelay,
    int? WorstDeathDelay, int IdSwitches, int FalseTracks)
{
    public static SetSummary Of(IReadOnlyCollection<SetScore> scores)
    {
        double[] ospaM = [.. scores.SelectMany(score => score.OspaM)];
        int?[] births = [.. scores.SelectMany(score => score.BirthDelays)];
        int?[] deaths = [.. scores.SelectMany(score => score.DeathDelays)];
        return new(
            ospaM.Average(), (double)scores.Sum(score => score.RightCounts) / ospaM.Length, births.Average(), births.Max(),
            deaths.Average(), deaths.Max(), scores.Sum(score => score.IdSwitches), scores.Sum(score => score.FalseTracks));
    }
}
