using System.CommandLine;

namespace NanoMote.Cli;

/// <summary>One of the tool's commands. It reports bad input by throwing <see cref="Deployments.InputException"/>.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    protected Terminal Terminal { get; }

    protected abstract void Run(ParseResult parsed, CancellationToken cancellation);
}
