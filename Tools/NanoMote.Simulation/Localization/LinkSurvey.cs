using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NanoMote.Deployments;
using NanoMote.Il.Metering;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>Nodes and the links between them, recorded or drawn, for motes to find their positions from.</summary>
internal sealed record LinkSurvey(IReadOnlyList<SurveyNode> Nodes, IReadOnlyList<SurveyLink> Links, string Source = "survey")
{
    private const int MaxSessions = 8;
    private const double MinGrowth = 0.05;

    /// <summary>Links between all nodes within reach of each other, one way, with noise drawn for each.</summary>
    public static List<SurveyLink> Draw(
        IReadOnlyList<SurveyNode> nodes, LocalizationSpec model, double reachM, Func<double> noise) =>
    [
        .. from one in nodes.Index()
           from other in nodes.Skip(one.Index + 1)
           let lengthM =
               double.Hypot(one.Item.Place!.Value.X - other.Place!.Value.X, one.Item.Place!.Value.Y - other.Place!.Value.Y)
           where lengthM <= reachM
           select new SurveyLink(one.Item.Id, other.Id, model.Expected(lengthM) + noise()),
    ];

    /// <summary>
    /// Simulates a deployment's session, faults included. A mote that is told its position truly stands off it by its sigma.
    /// The nodes of the survey are where the motes truly stand.
    /// </summary>
    public static (LinkSurvey Truth, IReadOnlyList<MotePosition> Found) Simulate(
        Deployment field, int seed, CancellationToken cancellation = default)
    {
        Seeds seeds = new(seed, 0);
        NetworkPlan plan = new(field, seeds);
        LocalizationSpec spec = field.Localization!;
        Random random = seeds.For(Planning.Draw.Noise);
        SurveyNode[] nodes =
        [
            .. from node in plan.Field.Nodes
               let sigmaM = plan.Locating!.SigmaOf(node)
               let position = (Normal.Sample(random, node.X, sigmaM ?? 0), Normal.Sample(random, node.Y, sigmaM ?? 0))
               select new SurveyNode(node.Id, position, sigmaM != null, sigmaM ?? 0),
        ];
        List<SurveyLink> links = Draw(nodes, spec, plan.Locating!.ReachM, () => Normal.Sample(random, 0, spec.Sigma));
        links.AddRange([.. links.Select(link => link with { From = link.To, To = link.From })]);
        (Deployment, List<SurveyLink>, int, CancellationToken) job = (field, links, seed, cancellation);
        return (new(nodes, links, field.Source), field.Faults.TakesTime() ? Metered.Run(Run, job) : Run(job));
    }

    /// <summary>
    /// Has motes find their positions, and gives these in the order of the nodes. A survey states no area, so that starts as the
    /// anchors' bounds, and the session is run again in a larger one while motes turn out to be clearly beyond it.
    /// </summary>
    public IReadOnlyList<MotePosition> Locate(LocalizationSpec spec, CancellationToken cancellation = default)
    {
        Area area = AnchorBounds();
        for (int session = 1; ; session++)
        {
            using LocateRun run = Start(spec, area);
            Dictionary<string, MotePosition> found = run.Finish(cancellation).ToDictionary(mote => mote.Id);
            Area grown = found.Values.Where(mote => mote.Status == MotePosition.Placed).Aggregate(area, (box, mote) => new Area(
                Math.Min(box.MinX, mote.X + Math.Sqrt(mote.VarX)), Math.Min(box.MinY, mote.Y + Math.Sqrt(mote.VarY)),
                Math.Max(box.MaxX, mote.X - Math.Sqrt(mote.VarX)), Math.Max(box.MaxY, mote.Y - Math.Sqrt(mote.VarY))));
            double growthM = Math.Max(grown.Width - area.Width, grown.Height - area.Height);
            if (session == MaxSessions || growthM < MinGrowth * area.Span)
            {
                return [.. Nodes.Select(node => found[node.Id])];
            }

            area = grown;
        }
    }

    /// <summary>
    /// Puts a mote on each node, all in range of each other's frames. The deployment that they are built from has every node but
    /// the anchors in a corner, so what the survey says of those nodes' positions cannot reach them.
    /// </summary>
    public LocateRun Start(LocalizationSpec spec, Area area)
    {
        double sideM = area.Span;
        SensorSpec[] sensors =
        [
            .. Nodes.OrderBy(node => node.Id, StringComparer.Ordinal).Select(node => node is { IsAnchor: true, Place: var (x, y) }
                ? new SensorSpec(node.Id, x, y)
                : new SensorSpec(node.Id, area.MinX, area.MinY)),
        ];
        int maxLinks = Pairs().SelectMany(link => new[] { link.From, link.To }).CountBy(id => id).Max(node => node.Value);
        Deployment field = new()
        {
            Format = Deployment.CurrentFormat,
            Source = Source,
            Area = area,
            StepS = 1,
            Target = new TargetSpec { Motion = new RandomWalkSpec(sideM / 100) },
            Models = new Dictionary<string, SensorModelSpec> { ["unused"] = new RangeSpec(sideM / 100) },
            Sensors = sensors,
            Leaders = [new(sensors[0].Id, sensors[0].X, sensors[0].Y)],
            Radio = new RadioSpec { RangeM = 2 * sideM },
            Localization = spec with
            {
                Beacons = [.. Nodes.Where(node => node.IsAnchor).Select(node => new AnchorSpec(node.Id, node.SigmaM))],
                ReachM = Links.Max(link => spec.LengthM(link.Value)),
                Links = Math.Min(maxLinks, LocalizationRules.MaxLinks),
            },
        };
        Seeds seeds = new(0, 0);
        return new LocateRun(new NetworkPlan(field, seeds), Links, seeds);
    }

    /// <summary>
    /// One link for each pair of nodes, with the value that its motes use: the mean of the two directions' medians.
    /// </summary>
    public List<SurveyLink> Pairs() =>
    [
        .. Links.GroupBy(link => (link.From, link.To), link => link.Value)
            .GroupBy(way => string.CompareOrdinal(way.Key.From, way.Key.To) < 0 ? way.Key : (From: way.Key.To, To: way.Key.From))
            .Select(pair => new SurveyLink(pair.Key.From, pair.Key.To, pair.Average(way => way.Median())))
            .OrderBy(link => link.From, StringComparer.Ordinal).ThenBy(link => link.To, StringComparer.Ordinal),
    ];

    /// <summary>At least a decimetre each way.</summary>
    public Area AnchorBounds()
    {
        Area box = Area.Around(Nodes.Where(node => node.IsAnchor).Select(node => node.Place!.Value));
        return box.Including([(box.MinX + 0.1, box.MinY + 0.1)]);
    }

    private static IReadOnlyList<MotePosition> Run(
        (Deployment Field, List<SurveyLink> Links, int Seed, CancellationToken Cancellation) job)
    {
        Seeds seeds = new(job.Seed, 0);
        using LocateRun run = new(new NetworkPlan(job.Field, seeds), job.Links, seeds);
        return run.Finish(job.Cancellation);
    }
}
