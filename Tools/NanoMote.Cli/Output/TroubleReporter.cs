using NanoMote.Monitor;

namespace NanoMote.Cli;

/// <summary>
/// Until it is disposed, prints each trouble once when it begins, for an operator who is not looking at the page.
/// </summary>
internal sealed class TroubleReporter : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Timer _timer;
    private HashSet<(TroubleKind, string?)>? _told = [];

    public TroubleReporter(Terminal terminal, Func<Snapshot> snapshot) =>
        _timer = new Timer(_ => Report(terminal, snapshot), null, 1000, 1000);

    public void Dispose()
    {
        _timer.Dispose();
        lock (_gate)
        {
            _told = null;
        }
    }

    private void Report(Terminal terminal, Func<Snapshot> snapshot)
    {
        lock (_gate)
        {
            if (_told is { } told)
            {
                IReadOnlyList<Trouble> troubles = snapshot().Troubles;
                _told = [.. troubles.Select(trouble => (trouble.Kind, trouble.Mote))];
                foreach (Trouble fresh in troubles.Where(trouble => !told.Contains((trouble.Kind, trouble.Mote))))
                {
                    terminal.Warn(fresh.Text);
                }
            }
        }
    }
}
