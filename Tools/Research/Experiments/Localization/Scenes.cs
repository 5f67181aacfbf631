using MathNet.Numerics.Distributions;
using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>The layouts and link models of the experiments on self-localization.</summary>
internal static class Scenes
{
    /// <summary>Vemula's links: -50 dBm at 1 m, exponent 2.5, 1 dB of noise.</summary>
    public static readonly LocalizationSpec Vemula = new() { RefPowerDbm = -50, Exponent = 2.5, Sigma = 1 };

    public static readonly LocalizationSpec OfficeLinks = new() { RefPowerDbm = -40, Exponent = 2.3, Sigma = 4 };

    private const double SpacingM = 15;
    private const double ReachM = 25;

    /// <summary>
    /// Vemula 5.7.2, whose layout is lost: 16 anchors on a grid at the 15 m of 5.7.1, each stated with a variance of 0.5 m², and
    /// 48 motes scattered between them. Links reach 25 m.
    /// </summary>
    public static SurveyNode[] LargeNetwork(Random random) =>
    [
        .. Enumerable.Range(0, 16)
            .Select(i => new SurveyNode($"b{i}", (i % 4 * SpacingM, i / 4 * SpacingM), true, Math.Sqrt(0.5))),
        .. Scatter(48, 3 * SpacingM, 3 * SpacingM, random),
    ];

    public static LinkSurvey Linked(SurveyNode[] nodes, Func<double> noise) =>
        new(nodes, LinkSurvey.Draw(nodes, Vemula, ReachM, noise));

    /// <summary>
    /// Forty nodes in 14 m by 13 m, four of them anchors a little inside the corners, with links between all. A link has
    /// 4 dB of noise in all, some of which may come from its two ends' gains. If it is measured both ways, they differ by 1.5 dB.
    /// </summary>
    public static LinkSurvey Office(Random random, double gainDb, bool bothWays)
    {
        SurveyNode[] nodes =
        [
            .. Enumerable.Range(0, 4).Select(i => new SurveyNode($"b{i}", (0.5 + (i % 2 * 13), 0.5 + (i / 2 * 12)), true)),
            .. Scatter(36, 14, 13, random),
        ];
        Dictionary<string, double> gains = nodes.ToDictionary(node => node.Id, _ => Normal.Sample(random, 0, gainDb));
        double pathDb = Math.Sqrt(Math.Pow(OfficeLinks.Sigma, 2) - (2 * gainDb * gainDb));
        List<SurveyLink> links = [];
        foreach (SurveyLink link in LinkSurvey.Draw(nodes, OfficeLinks, double.MaxValue, () => Normal.Sample(random, 0, pathDb)))
        {
            double value = link.Value + gains[link.From] + gains[link.To];
            links.AddRange(bothWays
                ? [new(link.From, link.To, Normal.Sample(random, value, 1)),
                    new(link.To, link.From, Normal.Sample(random, value, 1))]
                : [link with { Value = value }]);
        }

        return new(nodes, links);
    }

    /// <summary>
    /// Vemula 5.7.3: a mote with three anchors 15 m away and two more, side by side, at 30 m, all with a variance of 2 m². The
    /// one called "displaced" is stated to be off its true position on both axes.
    /// </summary>
    public static LinkSurvey Selection(Random random, double offsetM)
    {
        static SurveyNode At(string id, double lengthM, double degrees) => new(
            id, (lengthM * double.CosPi(degrees / 180), lengthM * double.SinPi(degrees / 180)), true, Math.Sqrt(2));

        SurveyNode[] nodes =
            [new("s", (0, 0), false), At("b1", 15, 90), At("b2", 15, 210), At("b3", 15, 330), At("sound", 30, 45),
                At("displaced", 30, 45)];
        List<SurveyLink> links = LinkSurvey.Draw(nodes, Vemula, double.MaxValue, () => Normal.Sample(random, 0, Vemula.Sigma));
        nodes[^1] = nodes[^1] with { Place = (nodes[^1].Place!.Value.X + offsetM, nodes[^1].Place!.Value.Y + offsetM) };
        return new(nodes, [.. links.Where(link => link.From == "s")]);
    }

    private static IEnumerable<SurveyNode> Scatter(int count, double widthM, double heightM, Random random) =>
        Enumerable.Range(0, count)
            .Select(i => new SurveyNode($"m{i}", (widthM * random.NextDouble(), heightM * random.NextDouble()), false));
}
