using System.CommandLine;
using NanoMote.Deployments;

namespace NanoMote.Cli;

internal sealed class InitCommand : ToolCommand
{
    private readonly Argument<string> _preset = new("PRESET")
    {
        Description = $"{string.Join(", ", Presets.Names)}.",
        DefaultValueFactory = _ => "test-grid",
    };

    private readonly Option<string> _out = Flags.RequiredPath("--out", "field.json", "The file to write.");
    private readonly Option<bool> _force = new("--force") { Description = "Replace the file if there is one." };

    public InitCommand(Terminal terminal)
        : base("init", "Write a deployment file to start from.", terminal)
    {
        Add(_preset);
        this.AddAll(_out, _force);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string text = Presets.Text(parsed.GetRequiredValue(_preset));
        string path = parsed.GetRequiredValue(_out);
        if (!parsed.GetValue(_force) && OutputFile.HoldsOtherText(path, text))
        {
            throw new InputException($"{path}: this file exists and would be lost. Give --out another name, or add --force.");
        }

        OutputFile.Write(path, writer => writer.Write(text));
        Terminal.Say($"Wrote {path}. Edit it, then try: nanomote simulate {path}");
    }
}
