using NanoMote.HostTests.Cli;

namespace NanoMote.HostTests.Images;

public class StandInFeedTests
{
    /// <summary>A script gets the feed by running this test with NANOMOTE_STAND_IN_FEED set to a folder's full path.</summary>
    [Fact]
    public void The_stand_in_feed_has_each_library_and_the_processor()
    {
        using Tool tool = new();

        string feed = StandInFeed.Write(Environment.GetEnvironmentVariable("NANOMOTE_STAND_IN_FEED") ?? tool.PathOf("feed"));

        Assert.Equal(StandInFeed.Packages.Count() + 1, Directory.GetFiles(feed, "*.nupkg").Length);
    }
}
