using System.Globalization;
using System.Text.RegularExpressions;
using NanoMote.Motes;

namespace NanoMote.Provisioning;

/// <summary>One conformance case on the board.</summary>
/// <param name="Outcome">"same", "differs" or "skipped".</param>
/// <param name="Name">The case's.</param>
internal sealed record DigestResult(string Outcome, string Name);

/// <summary>What a check's program has printed so far. A line that noise has damaged is ignored, and comes again.</summary>
/// <param name="areDigests">Whether the program is <see cref="CheckPrograms.Digests"/>.</param>
internal sealed partial class CheckResults(bool areDigests)
{
    private const string Heartbeat = "check: alive";

    private static readonly string[] _parts = ["heap", "radio", "sensor", "speed", "tracker", "textbook"];

    private readonly Dictionary<string, string> _results = [];
    private int? _cases;
    private string? _lastFinished;

    public SortedDictionary<int, DigestResult> Digests { get; } = [];

    /// <summary>This round's, in thousandths of the model's unit.</summary>
    public List<long> Readings { get; } = [];

    /// <summary>The first failure of each device.</summary>
    public List<BoardMessage> Failures { get; } = [];

    /// <summary>Whether the program has been heard at all.</summary>
    public bool HasStarted { get; private set; }

    /// <summary>What the board was checking each time that it began again without having ended.</summary>
    public List<string> Resets { get; } = [];

    public bool HasAll => areDigests ? Digests.Count == _cases : _parts.All(_results.ContainsKey);

    /// <summary>A part's result: numbers, "none", "skipped", or "threw" and a message.</summary>
    public string this[string part] => _results[part];

    /// <summary>A reading as people write it.</summary>
    public static string Show(SensorDriver driver, long thousandths) => driver switch
    {
        SensorDriver.HcSr04 => $"{thousandths / 1000.0:F3} m",
        SensorDriver.BinaryEdge or SensorDriver.BinaryPolled => thousandths > 0 ? "a detection" : "no detection",
        _ => $"{thousandths / 1000.0:0.###}",
    };

    /// <summary>A part's numbers, which are none if it gave another result.</summary>
    public long[] Numbers(string part) => char.IsAsciiDigit(this[part][0]) ? [.. this[part].Split(' ').Select(Number)] : [];

    /// <summary>Takes a line of the console. Gives any news for the user, or null if the line is not the program's.</summary>
    public string? Hear(string text)
    {
        if (BoardMessage.Parse(text) is { FailedDevice: { } device } failure
            && !Failures.Exists(old => old.FailedDevice == device))
        {
            Failures.Add(failure);
        }

        // Another thread prints the heartbeat, so it may land within a line.
        Match line = Line().Match(text.Replace(Heartbeat, "", StringComparison.Ordinal));
        if (!line.Success && !text.Contains(Heartbeat, StringComparison.Ordinal))
        {
            return null;
        }

        HasStarted = true;
        return line.Success ? Take(line.Groups["part"].Value, line.Groups["result"].Value) : "";
    }

    private static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex("""
        check:[ ](
            (?<part>begin|end)
          | (?<part>heap|speed)[ ](?<result>[0-9]{1,9})
          | (?<part>radio|reading)[ ](?<result>[0-9]{1,9}[ ]-?[0-9]{1,12})
          | (?<part>tracker|textbook)[ ](?<result>[0-9]{1,9}([ ][0-9]{1,12}){2})
          | (?<part>sensor)[ ](?<result>[0-9]([ ][0-9]{1,9}){3})
          | (?<part>radio|sensor)[ ](?<result>none)
          | (?<part>radio|sensor|speed|tracker|textbook)[ ](?<result>skipped|threw[ ]\P{C}*)
          | (?<part>digest)[ ](?<result>([0-9]{1,4}[ ]){2}(same|differs|skipped)[ ][a-z0-9/-]+)[ ][0-9a-f]{16}\P{C}*
        )$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Line();

    private string Take(string part, string result)
    {
        string[] words = result.Split(' ');
        switch (part)
        {
            case "reading":
                Readings.Add(Number(words[1]));
                return $"The sensor reads {Show((SensorDriver)Number(words[0]), Readings[^1])}.";
            case "begin":
                if (_lastFinished is not (null or "end"))
                {
                    Resets.Add(areDigests ? "digests" : _parts.SkipWhile(name => name != _lastFinished).Take(2).Last());
                }

                Readings.Clear();
                _results.Clear();
                _lastFinished = _parts[0];
                return areDigests ? "" : "Checking the radio, and then the sensor. Move something in front of it.";
            case "digest":
                (_cases, _lastFinished) = ((int)Number(words[1]), part);
                Digests[(int)Number(words[0])] = new(words[2], words[3]);
                return words[2] == "skipped" ? "" : $"Case {Number(words[0]) + 1} of {_cases}, {words[3]}: {words[2]}.";
            default:
                (_results[part], _lastFinished) = (result, part);
                return part == "sensor" ? "Timing the filters." : "";
        }
    }
}
