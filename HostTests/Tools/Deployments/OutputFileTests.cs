using System.Runtime.Versioning;
using NanoMote.Deployments;

namespace NanoMote.HostTests.Deployments;

public sealed class OutputFileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_old_file_stands_until_the_new_one_is_whole()
    {
        string path = _scratch.Write("out.csv", "the old and longer text");

        OutputFile.Write(path, writer =>
        {
            writer.WriteLine("né");
            writer.Flush();
            Assert.Equal("the old and longer text", File.ReadAllText(path));
        });

        Assert.Equal("né\n"u8.ToArray(), File.ReadAllBytes(path));
        Assert.Equal(["out.csv"], _scratch.Names);
    }

    [Fact]
    public void An_interrupted_write_leaves_nothing()
    {
        Assert.Throws<OperationCanceledException>(() => WriteHalf(_scratch.PathOf("out.csv"), new OperationCanceledException()));

        Assert.Empty(_scratch.Names);
    }

    [Fact]
    public void A_full_disk_is_named_and_the_old_file_survives()
    {
        const int NoSpace = 28;
        string path = _scratch.Write("out.csv", "old");

        Refusal.Says(() => WriteHalf(path, new IOException("no space", NoSpace)), "out.csv: the disk is full");

        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal(["out.csv"], _scratch.Names);
    }

    [Theory]
    [InlineData("", "this is a folder")]
    [InlineData("new/", "this is a folder")]
    [InlineData("missing/out.csv", "does not exist. Create it")]
    public void A_path_that_cannot_be_a_file_is_refused(string name, string message)
    {
        Refusal.Says(() => OutputFile.Write(_scratch.PathOf(name), writer => writer.Write("text")), message);

        Assert.Empty(_scratch.Names);
    }

    [Fact]
    public void An_input_is_recognised_under_another_spelling()
    {
        string input = _scratch.Write("in.csv", "");

        OutputFile.RefuseToOverwrite(_scratch.Write("out.csv", ""), null, "test-grid", input);
        Refusal.Says(() => OutputFile.RefuseToOverwrite(_scratch.PathOf("./in.csv"), input), "would overwrite the input");
    }

    [UnixFact]
    public void An_input_is_recognised_through_a_link()
    {
        string input = _scratch.Write("in.csv", "");
        Directory.CreateSymbolicLink(_scratch.PathOf("here"), ".");

        Refusal.Says(() => OutputFile.RefuseToOverwrite(_scratch.PathOf("here/in.csv"), input), "would overwrite the input");
    }

    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public void A_link_and_its_files_permissions_are_kept()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        string path = _scratch.Write("out.csv", "old");
        File.SetUnixFileMode(path, Private);
        string link = File.CreateSymbolicLink(_scratch.PathOf("latest.csv"), "out.csv").FullName;

        OutputFile.Write(link, writer => writer.Write("new"));

        Assert.Equal("new", File.ReadAllText(path));
        Assert.Equal(Private, File.GetUnixFileMode(path));
        Assert.Equal("out.csv", new FileInfo(link).LinkTarget);
    }

    private static void WriteHalf(string path, Exception failure) => OutputFile.Write(path, writer =>
    {
        writer.Write(new string('x', 200_000));
        throw failure;
    });

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs Unix links and permissions." : null;
    }
}
