using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoMote.Deployments;

/// <summary>Finds the file that a path really names.</summary>
internal static partial class RealPath
{
    private const int MaxLinks = 40;

    /// <summary>The full path with every symbolic link followed, except a last one that stands for a descriptor.</summary>
    public static string Of(string path)
    {
        int links = 0;
        return Follow(Path.GetFullPath(path), ref links);
    }

    /// <summary>The open descriptor that a real path stands for, such as 1 for /dev/stdout; null for other paths.</summary>
    public static int? Descriptor(string realPath) =>
        DescriptorPath().Match(realPath) is { Success: true } match
            ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
            : null;

    /// <summary>Whether two paths lead to the same existing file.</summary>
    public static bool AreSameFile(string first, string second)
    {
        bool ignoreCase = OperatingSystem.IsWindows() || OperatingSystem.IsMacOS();
        try
        {
            return File.Exists(first) && File.Exists(second)
                && Of(first).Equals(Of(second), ignoreCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A path that cannot be followed cannot be opened either, and is reported then.
            return false;
        }
    }

    private static string Follow(string fullPath, ref int links)
    {
        fullPath = Path.TrimEndingDirectorySeparator(fullPath);
        if (Path.GetDirectoryName(fullPath) is not { } parent)
        {
            return fullPath;
        }

        string folder = Follow(parent, ref links);
        string path = Path.Combine(folder, Path.GetFileName(fullPath));
        if (Descriptor(path) is not null || new FileInfo(path).LinkTarget is not { } target)
        {
            return path;
        }

        return ++links <= MaxLinks
            ? Follow(Path.GetFullPath(target, folder), ref links)
            : throw new IOException("its symbolic links form a loop");
    }

    [GeneratedRegex(@"\A/(?:dev|proc/[0-9]+)/fd/([0-9]{1,9})\z")]
    private static partial Regex DescriptorPath();
}
