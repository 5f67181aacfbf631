using System.Diagnostics;
using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Provisioning;

/// <summary>Follows a check's program on a board's console, until it has given every result or has plainly failed.</summary>
internal sealed class CheckListener(Action<string> say)
{
    /// <summary>The program prints every 5 s, from about 2 s after a boot.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    public CheckResults Follow(DeviceProgram program, IEnumerable<string?> lines)
    {
        CheckResults results = new(areDigests: program == CheckPrograms.Digests);
        Stopwatch silence = Stopwatch.StartNew();
        foreach (string? line in lines)
        {
            if (line is not null && results.Hear(line) is { } news)
            {
                silence.Restart();
                if (news.Length > 0)
                {
                    say(news);
                }
            }

            if (results.HasAll)
            {
                return results;
            }

            // One reset may be the user's, or come from opening the port.
            if (results.Resets is [_, .., string part])
            {
                throw new InputException($"The board resets while it checks the {part}. " + (part is "radio" or "sensor"
                    ? "Its supply sags: use a shorter cable or a powered hub, check the wiring for a short, and run this again."
                    : "The runtime has crashed: give --runtime-version another release."));
            }

            if (silence.Elapsed > Timeout)
            {
                break;
            }
        }

        throw new InputException(results.HasStarted
            ? "The board has stopped answering. Press its reset button, and run this again; if it stops again, give "
                + "--runtime-version another release."
            : "The board does not start the check, or prints it elsewhere. Run this again, and press the board's reset button "
                + "when it has been deployed. If the board has two USB ports, try the other.");
    }
}
