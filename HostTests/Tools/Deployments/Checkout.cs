namespace NanoMote.HostTests.Deployments;

/// <summary>The source tree that the tests were built in.</summary>
internal static class Checkout
{
    public static string PathOf(string relativePath)
    {
        DirectoryInfo? folder = new(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "nanoMote.sln")))
        {
            folder = folder.Parent;
        }

        Assert.True(folder is not null, "These tests read the docs and samples, so they must run in a checkout.");
        return Path.Combine(folder.FullName, relativePath);
    }
}
