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

    /// <summary>A command that takes this or <see cref="SeedOption"/> adds it among its own options.</summary>
    protected Option<bool> JsonOption { get; } = new("--json") { Description = "Print one JSON object and nothing else." };

    protected Option<int?> SeedOption { get; } =
        Flags.Number<int>("--seed", "S", "The same seed gives the same result. Default: 1.");

    protected abstract void Run(ParseResult parsed, CancellationToken cancellation);

    protected int SeedOf(ParseResult parsed) => parsed.GetValue(SeedOption) ?? 1;

    /// <summary>Prints a result as JSON if that was asked for, and otherwise for people.</summary>
    protected void Print<T>(ParseResult parsed, T result, Action show) =>
        (parsed.GetValue(JsonOption) ? () => Terminal.Json(result) : show)();
}
