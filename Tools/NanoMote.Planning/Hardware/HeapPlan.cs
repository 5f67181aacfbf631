using NanoMote.Deployments;
using NanoMote.Il.Heap;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>What one board's heap must hold, in the sizes of a 32-bit nanoCLR.</summary>
/// <param name="Node">The board.</param>
/// <param name="Mote">The mote's own objects and tables.</param>
/// <param name="FirmwareBytes">See <see cref="ImageSpec.HeapBytes"/>.</param>
/// <param name="BoardBytes">The heap that the board has under its runtime.</param>
internal sealed record BoardHeap(Node Node, HeapSize Mote, int FirmwareBytes, int BoardBytes)
{
    public int SpareBytes => BoardBytes - FirmwareBytes - Mote.TotalBytes;
}

/// <summary>Holds each mote and its firmware against its board's heap.</summary>
internal sealed class HeapPlan(NetworkPlan plan)
{
    /// <summary>By address.</summary>
    public IReadOnlyList<BoardHeap> Boards { get; } = [.. Size(plan, plan.Field.Nodes)];

    public NetworkPlan Plan => plan;

    public int SpareBytes => Boards.Min(board => board.SpareBytes);

    public bool Fits => SpareBytes >= 0;

    private Deployment Deployment => plan.Field.Deployment;

    /// <summary>Which mote does not fit, with the cures that have been tried and found to work. Null if all fit.</summary>
    public Fault? Objection()
    {
        if (Fits)
        {
            return null;
        }

        BoardHeap worst = Boards.MinBy(board => board.SpareBytes)!;
        (string Key, string Text)[] cures = [.. Cures()];
        return new(
            cures is [var first, ..] ? first.Key : "board",
            $"the {plan.RoleOf(worst.Node).ToString().ToLowerInvariant()} {Wording.Quote(worst.Node.Id)} needs "
            + $"{worst.Mote.TotalBytes:N0} bytes of heap and its firmware about {worst.FirmwareBytes:N0}, but {Deployment.Board} "
            + $"has {worst.BoardBytes:N0}{(plan.ImageOf(worst.Node).HasBle ? " with BLE" : "")}. "
            + (cures.Length == 0
                ? "Split the field into smaller ones."
                : $"To fit, {string.Join(", or ", cures.Select(cure => cure.Text))}."));
    }

    private static IEnumerable<BoardHeap> Size(NetworkPlan plan, IEnumerable<Node> nodes)
    {
        Deployment deployment = plan.Field.Deployment;
        BoardProfile board = plan.Board;
        foreach (Node node in nodes)
        {
            ImageSpec image = plan.ImageOf(node);
            string target = HardwarePlan.TargetFor(deployment, board, image.HasBle);
            yield return new(node, HeapSize.Of(Build(plan, node)), image.HeapBytes, board.HeapBytesUnder(target));
        }
    }

    /// <summary>A mote touches no port until it is started, so one that is only sized needs none.</summary>
    private static Mote Build(NetworkPlan plan, Node node)
    {
        MotePorts ports = new(null!, null!, null!, null!, null!);
        return plan.Locates ? plan.CreateLocator(node, ports, null!)
            : plan.Load(node).Create(ports, node == plan.Field.Gateway ? new GatewayStream(null!) : null!);
    }

    private IEnumerable<(string Key, string Text)> Cures()
    {
        Deployment field = Deployment;
        if (plan.Locates && field.Localization is { } spec)
        {
            if (Largest(LocalizationRules.MinLinks, spec.Links, n => field with { Localization = spec with { Links = n } })
                is { } links)
            {
                yield return ("localization.links", $"set localization.links to {links}");
            }
        }
        else if (Largest(
            DeploymentRules.MinParticles, field.Filter.Particles,
            n => field with { Filter = field.Filter with { Particles = n } }) is { } particles)
        {
            yield return ("filter.particles", $"set filter.particles to {particles}");
        }

        if (field is { Sensors: not null, Leaders: { } leaders } && WouldFit(field with
        {
            Leaders = [.. leaders.Select(leader => leader with { Id = leader.Id + "'" })],
            Gateway = plan.Field.Gateway.Id + "'",
        }))
        {
            yield return ("leaders", "give each leader an id, and so a board, that no sensor has");
        }

        foreach (string other in BoardProfile.Names.Where(name => name != field.Board && WouldFit(field with { Board = name })))
        {
            yield return ("board", $"set board to {other}");
        }
    }

    /// <summary>The largest value below one that does not fit for which the field does, by bisection.</summary>
    private int? Largest(int min, int tooMany, Func<int, Deployment> with)
    {
        if (!WouldFit(with(min)))
        {
            return null;
        }

        while (tooMany - min > 1)
        {
            int middle = (min + tooMany) / 2;
            (min, tooMany) = WouldFit(with(middle)) ? (middle, tooMany) : (min, middle);
        }

        return min;
    }

    private bool WouldFit(Deployment changed)
    {
        try
        {
            NetworkPlan trial = new(changed, plan.Seeds, secrets: plan.Secrets);
            return (trial.HardwareRefusal is null || plan.HardwareRefusal is not null)
                && Size(trial, trial.Field.Nodes.OrderBy(node => !node.IsLeader)).All(board => board.SpareBytes >= 0);
        }
        catch (InputException)
        {
            return false;
        }
    }
}
