using System.CommandLine;
using NanoMote.Il.Metering;
using NanoMote.Monitor;

namespace NanoMote.Cli;

/// <summary>What <c>rehearse</c> runs for each mote. It ends with its input, so that it never outlives the rehearsal.</summary>
internal sealed class VirtualMoteCommand : ToolCommand
{
    public const string Word = "virtual-mote";

    private readonly Argument<string> _config = new("CONFIG");
    private readonly Argument<ushort> _port = new("PORT");
    private readonly Argument<int> _resets = new("RESETS");
    private readonly Argument<double> _speed = new("MICROSECONDS");

    public VirtualMoteCommand(Terminal terminal)
        : base(Word, "Run one mote of a rehearsal.", terminal)
    {
        Hidden = true;
        Array.ForEach<Argument>([_speed, _config, _port, _resets], Add);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        Task input = Console.OpenStandardInput().CopyToAsync(Stream.Null, cancellation);
        Metered.Run<(string, int, int, double, Func<bool>), bool>(Loopback.RunMote, (
            parsed.GetRequiredValue(_config), parsed.GetRequiredValue(_port), parsed.GetRequiredValue(_resets),
            parsed.GetRequiredValue(_speed), () => input.IsCompleted || cancellation.IsCancellationRequested));
    }
}
