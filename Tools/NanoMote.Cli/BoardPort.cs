using System.Text;
using NanoMote.Deployments;
using NanoMote.Monitor;
using NanoMote.Provisioning;

namespace NanoMote.Cli;

/// <summary>The serial port that <c>flash</c> and <c>check</c> are given.</summary>
internal sealed class BoardPort(string name) : IBoardPort
{
    // The runtime's console shares the debugger's line, and so its speed.
    private const int Baud = 921_600;
    private const int MaxLineBytes = 1024;

    // A chip's own USB port goes away when the chip reboots.
    private static readonly TimeSpan _returnTime = TimeSpan.FromSeconds(3);

    public string Name => name;

    /// <summary>nanoff would take a name that starts with a dash for an option.</summary>
    public bool IsPresent => name is not ['-', ..] && SerialLink.Exists(name);

    public IEnumerable<string?> Lines(CancellationToken cancellation)
    {
        using SerialLink link = new(name, Baud);
        byte[] buffer = new byte[4096];
        List<byte> line = [];
        SpinWait.SpinUntil(() => IsPresent || cancellation.IsCancellationRequested, _returnTime);
        Guard(link.Open);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = 0;
            Guard(() => count = link.Read(buffer));
            foreach (byte next in buffer[..count])
            {
                if (next == '\n' || line.Count == MaxLineBytes)
                {
                    yield return Encoding.UTF8.GetString([.. line]).TrimEnd('\r');
                    line.Clear();
                }

                if (next != '\n')
                {
                    line.Add(next);
                }
            }

            yield return null;
        }
    }

    private void Guard(Action use)
    {
        try
        {
            use();
        }
        catch (LinkException fault)
        {
            throw new InputException(IsPresent ? fault.Message : $"{name}: {NanoffFault.PulledOut}");
        }
    }
}
