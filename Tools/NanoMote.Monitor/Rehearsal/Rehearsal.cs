using System.Diagnostics;
using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>A whole network of <see cref="VirtualMote"/> processes. They end when it does, however it ends.</summary>
internal sealed class Rehearsal : IDisposable
{
    public const int MaxMotes = 64;

    private readonly NetworkPlan _plan;
    private readonly IReadOnlyList<string> _command;
    private readonly Datagrams _air;
    private readonly Thread _airThread;
    private readonly CancellationTokenSource _ending = new();
    private readonly DirectoryInfo _flash;
    private readonly Dictionary<Node, (Process Process, int Boots)> _boards = [];

    /// <param name="plan">Gives the configuration files.</param>
    /// <param name="seeds">Draw the target's path, the noise and the losses.</param>
    /// <param name="line">The gateway's.</param>
    /// <param name="command">
    /// Runs a virtual mote when given its file, the air's port and its resets. It ends with its input.
    /// </param>
    public Rehearsal(NetworkPlan plan, Seeds seeds, IGatewayLine line, IReadOnlyList<string> command)
    {
        if (plan.Field.Nodes.Count > MaxMotes)
        {
            throw new InputException($"{plan.Field.Deployment.Source}: each mote is a process, so a rehearsal has at most "
                + $"{MaxMotes}, not {plan.Field.Nodes.Count}. Use nanomote monitor --simulate.");
        }

        (_plan, _command) = (plan, command);
        _air = new Datagrams();
        _flash = Directory.CreateTempSubdirectory("nanomote-");
        _airThread = new Thread(() => Loopback.RunAir(plan, seeds, line, _air, _ending.Token)) { IsBackground = true };
        _airThread.Start();
        foreach (Node node in plan.Field.Nodes.OrderBy(node => node.IsLeader ? node.Hops : int.MaxValue))
        {
            File.WriteAllBytes(FileOf(node), plan.ConfigurationOf(node));
            Start(node);
        }
    }

    /// <summary>The id of a mote's process, or null if it is not running.</summary>
    public int? ProcessOf(Node node) =>
        _boards.TryGetValue(node, out var board) && !board.Process.HasExited ? board.Process.Id : null;

    public Node Find(string id) => _plan.Field.Nodes.FirstOrDefault(node => node.Id == id) ?? throw new InputException(
        $"There is no mote {Wording.Quote(id)}. {Wording.Suggest(id, [.. _plan.Field.Nodes.Select(node => node.Id)])}");

    /// <summary>Boots a mote afresh, dead or alive. Only its flash is kept.</summary>
    public void Start(Node node)
    {
        Kill(node);
        (Process? last, int boots) = _boards.GetValueOrDefault(node);
        last?.Dispose();
        ProcessStartInfo start = new(_command[0], [.. _command.Skip(1), FileOf(node), $"{_air.Local.Port}", $"{boots}"])
        {
            RedirectStandardInput = true,
        };
        _boards[node] = (Process.Start(start)!, boots + 1);
    }

    /// <summary>Cuts a mote's power.</summary>
    public void Kill(Node node)
    {
        if (_boards.TryGetValue(node, out var board))
        {
            board.Process.Kill();
            board.Process.WaitForExit();
        }
    }

    public void Dispose()
    {
        foreach ((Node node, (Process process, _)) in _boards)
        {
            Kill(node);
            process.Dispose();
        }

        _ending.Cancel();
        _airThread.Join();
        _air.Dispose();
        _ending.Dispose();
        _flash.Delete(recursive: true);
    }

    private string FileOf(Node node) => Path.Join(_flash.FullName, $"{node.Address}.cfg");
}
