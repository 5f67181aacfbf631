using NanoMote.HostTests.Deployments;

namespace NanoMote.HostTests.Firmware;

/// <summary>Files of the checkout that follow from others, and that a test rewrites when it is asked to.</summary>
internal static class GoldenFile
{
    private const string Variable = "NANOMOTE_UPDATE_GOLDEN";

    public static string Command(string filter) => $"{Variable}=1 dotnet test HostTests --filter {filter}";

    public static bool Holds(string relativePath, string text)
    {
        string path = Checkout.PathOf(relativePath);
        if (Environment.GetEnvironmentVariable(Variable) == "1")
        {
            File.WriteAllText(path, text);
        }

        return File.ReadAllText(path).ReplaceLineEndings("\n") == text;
    }
}
