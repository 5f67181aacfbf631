using System.Text.RegularExpressions;
using NanoMote.Deployments;

namespace NanoMote.Provisioning;

/// <summary>The cause and the cure of a failure of nanoff, from its <c>ExitCodes</c> and the places that return them.</summary>
internal static partial class NanoffFault
{
    public const string Install = "dotnet tool install -g nanoff --version 2.5.162";

    public const string PulledOut = "the board has been disconnected. Connect it, and run this again.";

    private const string PortInUse = "nanoff cannot open the port. Close the program that uses it, such as nanomote monitor, "
        + "and run this again. On Linux you must also be in the port's group, often dialout.";

    /// <summary>Unix keeps only the low byte of nanoff's status, so its code is taken from its text.</summary>
    public static string Explain(int status, string output) => ErrorCode().Match(output).Groups[1].Value switch
    {
        _ when output.Contains("Flasher v3.", StringComparison.Ordinal) =>
            $"nanoff 3 has other commands. Run \"dotnet tool uninstall -g nanoff\", and then \"{Install}\".",
        "E4000" when output.Contains("Unable to open serial port", StringComparison.Ordinal) => PortInUse,
        "E4005" or "E6000" or "E6002" => PortInUse,
        "E4000" =>
            "the chip's boot loader did not answer. Run this again and hold the BOOT button while nanoff connects, "
                + "or try another cable.",
        "E4001" => "nanoFramework has no runtime for this board's size of flash. Use a board with 4, 8 or 16 MB.",
        "E4002" or "E4003" or "E4004" =>
            "nanoff could not read or write the chip's flash. Use a shorter cable or another USB socket, and run this again.",
        "E2000" or "E2001" or "E2002" or "E2003" =>
            "nanoFramework on the board did not answer or refused. Press the board's reset button, and run this again.",
        "E9005" =>
            "nanoff found no such runtime. \"nanoff --listtargets --platform esp32\" shows the values for "
                + "hardware.nanoff_target and --runtime-version.",
        "E9006" => "nanoff cannot write to its cache, .nanoFramework in your home folder. Check its permissions and free space.",
        "E9007" => "nanoff could not download the runtime. Check the Internet connection, and run this again.",
        _ => $"nanoff failed with status {status}, saying {Wording.Quote(output.TrimEnd().Split('\n')[^1])}. "
            + "Mend that, and run this again.",
    };

    // The code follows "Error", often on a line that nanoff has begun already. At minimal verbosity it stands alone.
    [GeneratedRegex(@"(?:Error |^)(E\d{4})\b", RegexOptions.Multiline | RegexOptions.RightToLeft)]
    private static partial Regex ErrorCode();
}
