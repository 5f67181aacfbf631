using System.CommandLine;
using System.CommandLine.Parsing;
using NanoMote.Deployments;

namespace NanoMote.Cli;

/// <summary>Words the first fault in a command line.</summary>
internal static class UsageFault
{
    /// <summary>The parser takes a misspelt option for an argument, and one that follows --out for the file's name.</summary>
    public static string? OptionTakenAsValue(ParseResult parsed) => parsed.Tokens
        .FirstOrDefault(token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal))
        ?.Value;

    public static InputException Of(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string help = command is RootCommand ? "nanomote --help" : $"nanomote {command.Name} --help";
        string[] words = [.. command.Options.Select(option => option.Name), .. command.Subcommands.Select(sub => sub.Name)];
        string problem = (OptionTakenAsValue(parsed) ?? parsed.UnmatchedTokens.ElementAtOrDefault(0)) switch
        {
            null => parsed.Errors[0].Message,
            string stray when words.Contains(stray) && stray.StartsWith('-') => $"The option before {stray} needs a value.",
            string stray => $"{Wording.Quote(stray)} is not understood here."
                + (Wording.Likely(stray, words) is { } likely ? $" Did you mean {likely}?" : ""),
        };
        return new InputException($"{problem} See \"{help}\".");
    }
}
