using System.Text;

namespace NanoMote.HostTests.Deployments;

/// <summary>A folder for one test's files, deleted afterwards.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("nanomote-").FullName;

    /// <summary>The names of everything in the folder, hidden files included.</summary>
    public IEnumerable<string> Names =>
        Directory.GetFileSystemEntries(Folder).Select(entry => Path.GetFileName(entry)).Order(StringComparer.Ordinal);

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Writes a file and returns its path. An encoding brings its byte-order mark; the default is bare UTF-8.</summary>
    public string Write(string name, string text, Encoding? encoding = null)
    {
        File.WriteAllText(PathOf(name), text, encoding ?? new UTF8Encoding());
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
