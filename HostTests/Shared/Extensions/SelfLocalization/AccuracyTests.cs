using MathNet.Numerics.Distributions;
using NanoMote.Deployments;
using NanoMote.Experiments;
using NanoMote.Il.Metering;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.SelfLocalization;

public sealed class AccuracyTests
{
    private static readonly LocalizationSpec _ranges = new() { Kind = "range", Sigma = 0.05 };
    private static readonly Trial _twice = new(2, 1, CancellationToken.None);

    private readonly Random _random = new Seeds(1, 0).For(Draw.Noise);

    public static TheoryData<string> Methods => [.. LocalizationSpec.Methods];

    [Theory]
    [InlineData("is", 1.25)]
    [InlineData("bs", 3.25)]
    [InlineData("cs", 4.2)]
    public void The_large_network_is_within_the_papers_error(string method, double paperM) => Assert.InRange(
        LocalizationExperiments.Worst95M(_twice, Scenes.Vemula with { Method = method }, LocalizationExperiments.Gaussian), 0,
        paperM);

    [Fact]
    public void Cost_functions_beat_likelihoods_under_the_wrong_noise()
    {
        static double ErrorM(string method) => LocalizationExperiments.Worst95M(
            _twice, Scenes.Vemula with { Method = method, Sigma = 0.1 }, LocalizationExperiments.Mixture);

        Assert.True(ErrorM("cs") < ErrorM("is"));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Fixed_point_is_within_five_percent_of_double(string method)
    {
        (double fixedM, double doubleM) = LocatorCosts.ErrorsM(method, _twice);

        Assert.InRange(fixedM / doubleM, 0.95, 1.05);
    }

    [Fact]
    public void A_mote_allocates_nothing_and_fits_a_board_that_runs_Bluetooth()
    {
        (_, _, int heapBytes, long allocations) = Metered.Run(LocatorCosts.Count, ("robust", false, 1));

        Assert.Equal(0, allocations);
        Assert.InRange(heapBytes, 1, 25_000);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(2, true)]
    public void Cooperation_beats_anchor_links_in_a_noisy_office(double gainDb, bool bothWays)
    {
        LinkSurvey office = Scenes.Office(_random, gainDb, bothWays);

        PositionScore together = Score(office, Scenes.OfficeLinks);
        PositionScore alone = Score(office, Scenes.OfficeLinks with { Cooperate = false });

        Assert.Equal(36, together.Motes);
        Assert.InRange(together.RmseM / alone.RmseM, 0, 0.75);
    }

    [Fact]
    public void The_link_model_is_found_from_the_links()
    {
        LocalizationSpec fitted = new LinkModelFit(Scenes.Office(_random, 0, false), null, null, null).Complete(Scenes.Vemula)!;

        Assert.Equal(2.3, fitted.Exponent, 0.4);
        Assert.Equal(4, fitted.Sigma, 0.5);
        Assert.Equal(Scenes.OfficeLinks.Expected(5), fitted.Expected(5), 1.5);
    }

    [Fact]
    public void A_displaced_anchor_is_left_out()
    {
        MotePosition mote = Scenes.Selection(_random, 15).Locate(Scenes.Vemula with { Select = true, Cooperate = false })[0];

        Assert.Equal(["displaced"], mote.LeftOut);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Anchors_in_a_line_locate_no_mote(string method)
    {
        foreach (LocalizationSpec model in new[] { _ranges, Scenes.OfficeLinks })
        {
            LinkSurvey survey = Survey(model, 0, [(0, 0), (7, 7.02), (13, 13), (20, 20)]);

            Assert.All(
                survey.Locate(model with { Method = method }).Skip(4), mote => Assert.Equal(MotePosition.Ambiguous, mote.Status));
        }
    }

    [Fact]
    public void More_rounds_do_not_make_a_mote_surer_than_the_bound()
    {
        LinkSurvey survey = Survey(_ranges, 0, [(0, 0), (20, 0), (0, 20), (20, 20)]);
        double boundM2 = HybridBound.MeanSquaresM2(survey, _ranges).Values.Sum();

        double claimedM2 = survey.Locate(_ranges with { Method = "bs", Rounds = 100 }).Sum(mote => mote.VarX + mote.VarY);

        Assert.InRange(claimedM2 / boundM2, 0.8, 1.5);
    }

    [Fact]
    public void The_error_that_uncertain_anchors_give_all_motes_is_in_their_covariances()
    {
        double coverage = Enumerable.Range(0, 10)
            .Average(
                _ => Score(Survey(_ranges, 0.5, [(0, 0), (20, 0), (0, 20), (20, 20)]), _ranges with { Method = "bs" }).Coverage);

        Assert.InRange(coverage, 0.8, 1);
    }

    [Fact]
    public void Motes_far_outside_the_anchors_are_not_pulled_in() =>
        Assert.InRange(Score(Survey(Scenes.Vemula, 0, [(7, 7), (13, 7), (7, 13), (13, 13)]), Scenes.Vemula).RmseM, 0, 1);

    [Fact]
    public void The_bound_amid_four_anchors_is_the_noise_plus_their_variance()
    {
        SurveyNode[] nodes =
            [new("m", (0, 0), false), new("e", (9, 0), true, 0.1), new("w", (-9, 0), true, 0.1), new("n", (0, 9), true, 0.1),
                new("s", (0, -9), true, 0.1)];

        Dictionary<string, double> squares =
            HybridBound.MeanSquaresM2(new(nodes, LinkSurvey.Draw(nodes, _ranges, 10, () => 0)), _ranges);

        Assert.Equal((0.05 * 0.05) + (0.1 * 0.1), squares["m"], 1e-9);
    }

    private static PositionScore Score(LinkSurvey survey, LocalizationSpec spec) =>
        PositionScore.Of(survey.Nodes, survey.Locate(spec))!;

    /// <summary>Anchors, stated with an error, and twelve motes in a square of 20 m, with links between all.</summary>
    private LinkSurvey Survey(LocalizationSpec model, double sigmaM, (double X, double Y)[] anchors)
    {
        SurveyNode[] nodes =
        [
            .. anchors.Select((position, i) => new SurveyNode($"b{i}", position, true, sigmaM)),
            .. Enumerable.Range(0, 12)
                .Select(i => new SurveyNode($"m{i}", (20 * _random.NextDouble(), 20 * _random.NextDouble()), false)),
        ];
        List<SurveyLink> links = LinkSurvey.Draw(nodes, model, double.MaxValue, () => Normal.Sample(_random, 0, model.Sigma));
        foreach ((int i, (double x, double y)) in anchors.Index())
        {
            nodes[i] = nodes[i] with { Place = (Normal.Sample(_random, x, sigmaM), Normal.Sample(_random, y, sigmaM)) };
        }

        return new(nodes, links);
    }
}
