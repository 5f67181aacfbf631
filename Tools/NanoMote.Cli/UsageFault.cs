using System.CommandLine;
using NanoMote.Deployments;

namespace NanoMote.Cli;

/// <summary>Words the first fault in a command line.</summary>
internal static class UsageFault
{
    public static InputException Of(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string help = command is RootCommand ? "nanomote --help" : $"nanomote {command.Name} --help";
        string[] words = [.. command.Options.Select(option => option.Name), .. command.Subcommands.Select(sub => sub.Name)];

        // A misspelt option may have been taken for an argument, which leaves a later word over.
        string? stray = parsed.UnmatchedTokens.Count == 0
            ? null
            : parsed.Tokens.Select(token => token.Value)
                .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && !words.Contains(word))
                ?? parsed.UnmatchedTokens[0];
        string problem = stray is null
            ? parsed.Errors[0].Message
            : $"{Wording.Quote(stray)} is not understood here."
                + (Wording.Likely(stray, words) is { } likely ? $" Did you mean {likely}?" : "");
        return new InputException($"{problem} See \"{help}\".");
    }
}
