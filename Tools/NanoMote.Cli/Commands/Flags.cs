using System.CommandLine;
using System.Globalization;
using System.Numerics;
using NanoMote.Deployments;

namespace NanoMote.Cli;

/// <summary>The kinds of option that several commands have.</summary>
internal static class Flags
{
    /// <summary>The help lists options in the order in which they are added.</summary>
    public static void AddAll(this Command command, params Option[] options) => Array.ForEach(options, command.Add);

    public static Option<bool> NoReport() => new("--no-report") { Description = "Write no HTML report and no SVG map." };

    public static Option<string[]> Set(string description) =>
        new("--set") { HelpName = "path=value", Description = $"{description} May be repeated." };

    public static Option<string> RequiredPath(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description, Required = true };

    public static Option<string?> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    /// <summary>A finite number, written the same way in every country.</summary>
    public static Option<T?> Number<T>(string name, string helpName, string description, T? min = null, T? max = null)
        where T : struct, INumber<T> => new(name)
        {
            HelpName = helpName,
            Description = description,
            CustomParser = result =>
            {
                string text = result.Tokens[^1].Value;
                bool whole = T.IsZero(T.One / (T.One + T.One));
                NumberStyles style = whole ? NumberStyles.Integer : NumberStyles.Float;
                if (T.TryParse(text, style, CultureInfo.InvariantCulture, out T value) && T.IsFinite(value)
                    && value >= (min ?? value) && value <= (max ?? value))
                {
                    return value;
                }

                string range = min is null ? "" : $" from {min} to {max}";
                result.AddError($"{name} needs a {(whole ? "whole " : "")}number{range}, not {Wording.Quote(text)}.");
                return null;
            },
        };
}
