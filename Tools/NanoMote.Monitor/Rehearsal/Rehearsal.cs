using System.Diagnostics;
using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>A whole network of <see cref="VirtualMote"/> processes. They end when it does, however it ends.</summary>
internal sealed class Rehearsal : IDisposable
{
    public const int MostMotes = 64;

    private readonly NetworkPlan _plan;
    private readonly IReadOnlyList<string> _command;
    private readonly Datagrams _air;
    private readonly Thread _airThread;
    private readonly CancellationTokenSource _ending = new();
    private readonly DirectoryInfo _flash;
    private readonly Dictionary<Site, (Process Process, int Boots)> _boards = [];

    /// <param name="plan">Gives the configuration files.</param>
    /// <param name="seeds">Draw the target's path, the noise and the losses.</param>
    /// <param name="line">The gateway's.</param>
    /// <param name="command">
    /// Runs a virtual mote when given its file, the air's port and its resets. It ends with its input.
    /// </param>
    public Rehearsal(NetworkPlan plan, Seeds seeds, IGatewayLine line, IReadOnlyList<string> command)
    {
        if (plan.Field.Sites.Count > MostMotes)
        {
            throw new InputException($"{plan.Field.Deployment.Source}: each mote is a process, so a rehearsal has at most "
                + $"{MostMotes}, not {plan.Field.Sites.Count}. Use nanomote monitor --simulate.");
        }

        (_plan, _command) = (plan, command);
        _air = new Datagrams();
        _flash = Directory.CreateTempSubdirectory("nanomote-");
        _airThread = new Thread(() => Loopback.RunAir(plan, seeds, line, _air, _ending.Token)) { IsBackground = true };
        _airThread.Start();
        foreach (Site site in plan.Field.Sites.OrderBy(site => site.IsLeader ? site.Hops : int.MaxValue))
        {
            File.WriteAllBytes(FileOf(site), plan.ConfigurationOf(site));
            Start(site);
        }
    }

    /// <summary>The id of a mote's process, or null if it is not running.</summary>
    public int? ProcessOf(Site site) =>
        _boards.TryGetValue(site, out var board) && !board.Process.HasExited ? board.Process.Id : null;

    public Site Find(string id) => _plan.Field.Sites.FirstOrDefault(site => site.Id == id) ?? throw new InputException(
        $"There is no mote {Wording.Quote(id)}. {Wording.Suggest(id, [.. _plan.Field.Sites.Select(site => site.Id)])}");

    /// <summary>Boots a mote afresh, dead or alive. Only its flash is kept.</summary>
    public void Start(Site site)
    {
        Kill(site);
        (Process? last, int boots) = _boards.GetValueOrDefault(site);
        last?.Dispose();
        string speed = $"{BoardProfile.Of(_plan.Field.Deployment).MicrosecondsPerInstruction}";
        ProcessStartInfo start = new(_command[0], [.. _command.Skip(1), FileOf(site), $"{_air.Local.Port}", $"{boots}", speed])
        {
            RedirectStandardInput = true,
        };
        _boards[site] = (Process.Start(start)!, boots + 1);
    }

    /// <summary>Cuts a mote's power.</summary>
    public void Kill(Site site)
    {
        if (_boards.TryGetValue(site, out var board))
        {
            board.Process.Kill();
            board.Process.WaitForExit();
        }
    }

    public void Dispose()
    {
        foreach ((Site site, (Process process, _)) in _boards)
        {
            Kill(site);
            process.Dispose();
        }

        _ending.Cancel();
        _airThread.Join();
        _air.Dispose();
        _ending.Dispose();
        _flash.Delete(recursive: true);
    }

    private string FileOf(Site site) => Path.Join(_flash.FullName, $"{site.Address}.cfg");
}
