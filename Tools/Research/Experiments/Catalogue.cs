namespace NanoMote.Experiments;

/// <summary>Every experiment, paper by paper.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<Experiment> All { get; } =
    [
        .. IngExperiments.All,
        .. SwarmExperiments.All,
        .. HlinkaExperiments.All,
        .. ClosestMasterExperiments.All,
        .. FilterExperiments.All,
        .. DivergenceExperiments.All,
        .. ClusterExperiments.All,
        .. LocalizationExperiments.All,
        .. LimFixExperiments.All,
        .. LimTrackExperiments.All,
    ];
}
