using NanoMote.Deployments;
using NanoMote.Experiments;
using NanoMote.Simulation;

namespace NanoMote.HostTests.MultiTarget;

public sealed class SetScoreTests
{
    private static readonly Deployment _field = LimBench.Load("simulation.ospa_cutoff_m=10");

    [Fact]
    public void Ospa_takes_the_best_pairing_and_charges_the_cutoff_for_a_target_without_a_track()
    {
        // Pairing the first track with its nearest target would cost 1 + 25, not 4 + 4.
        SetScore score =
            SetScore.Of([Row(1, 1, 2), Row(1, 2, 5)], [Still(0, 1, 1), Still(3, 1, 1), Still(90, 1, 1)], _field, [1]);

        Assert.Equal(Math.Sqrt((4 + 4 + 100) / 3.0), score.OspaM.Single(), 9);
        Assert.Equal((0, 1), (score.RightCounts, score.Paired.Missed));
    }

    [Fact]
    public void Late_births_late_deaths_changes_of_id_and_false_tracks_are_counted()
    {
        TrackPoint[] track =
        [
            Row(3, 1, 0), Row(4, 1, 0) with { Status = "lost" }, Row(4, 2, 0), Row(5, 2, 0),
            Row(6, 2, 0) with { Status = "lost" },
            Row(7, 3, 50),
        ];

        SetScore score = SetScore.Of(track, [Still(0, 1, 4)], _field, [1, 2, 3, 4, 5, 6, 7]);

        Assert.Equal([10, 10, 0, 0, 10, 0, 10], score.OspaM);
        Assert.Equal((2, 1, 1, 1), (score.BirthDelays.Single(), score.DeathDelays.Single(), score.IdSwitches, score.FalseTracks));
    }

    [Fact]
    public void A_track_whose_rows_stop_is_not_counted_for_ever() =>
        Assert.Equal(2, SetScore.Of([Row(1, 1, 0)], [Still(0, 1, 5)], _field, [1, 2, 3, 4, 5]).RightCounts);

    private static TrackPoint Row(double timeS, int id, double x) => new(timeS, id, x, 0, 0, 0, 1, 0, 1, TrackPoint.Tracking);

    private static Truth Still(double x, double fromS, double untilS) => new([new(fromS, x, 0), new(untilS + 1e-9, x, 0)]);
}
