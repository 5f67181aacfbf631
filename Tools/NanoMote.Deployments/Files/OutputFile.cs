using System.Text;

namespace NanoMote.Deployments;

/// <summary>Writes a result file whole or not at all.</summary>
internal static class OutputFile
{
    /// <summary>
    /// Held while a file is replaced, or by a caller for files that belong together. The program takes it before it ends,
    /// so that Ctrl-C leaves none of them half-written.
    /// </summary>
    public static readonly Lock Writing = new();

    private static readonly UTF8Encoding _utf8 = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>
    /// Writes UTF-8 to a temporary file beside <paramref name="path"/> and then moves it there, so that an existing file
    /// survives any failure. A symbolic link is followed. A device, a pipe or /dev/stdout is written in place.
    /// </summary>
    /// <returns>Whether it was a regular file.</returns>
    public static bool Write(string path, Action<TextWriter> write)
    {
        if (path.Length == 0 || path.Contains('\0'))
        {
            throw new InputException($"{Wording.Quote(path)} is not a file name. Give the path of the file to write.");
        }

        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"{path}: this is a folder. Add the name of the file to write.");
        }

        try
        {
            string target = RealPath.Of(path);
            using Stream? special = OpenIfNotRegular(target);
            if (special is null)
            {
                Replace(target, write);
            }
            else
            {
                WriteTo(special, write);
            }

            return special is null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: {Explain(path, error)}");
        }
    }

    /// <summary>As <see cref="Write"/>, for text that is encoded already.</summary>
    public static void WriteBytes(string path, byte[] bytes) =>
        Write(path, writer => ((StreamWriter)writer).BaseStream.Write(bytes));

    /// <summary>Refuses an output that is one of the inputs under any spelling. Nulls and presets' names are ignored.</summary>
    public static void RefuseToOverwrite(string outPath, params IEnumerable<string?> inputs)
    {
        if (inputs.FirstOrDefault(input => input is not null && RealPath.AreSameFile(outPath, input)) is { } same)
        {
            throw new InputException($"{outPath}: writing here would overwrite the input {same}. Give --out another name.");
        }
    }

    /// <summary>Whether writing this text would lose what a file has in it.</summary>
    public static bool HoldsOtherText(string path, string text)
    {
        try
        {
            // Reading /dev/stdout or a pipe would wait for ever.
            return File.Exists(path) && RealPath.Of(path) is var real && RealPath.Descriptor(real) is null
                && new FileInfo(real).Length > 0 && File.ReadAllText(path) != text;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return true;
        }
    }

    private static Stream? OpenIfNotRegular(string target)
    {
        // Opening these by name would start a second file position, and other output would then overwrite ours.
        switch (RealPath.Descriptor(target))
        {
            case 1:
                return Console.OpenStandardOutput();
            case 2:
                return Console.OpenStandardError();
            case not null:
                return Open(target, FileMode.Append);
        }

        if (!File.Exists(target) && !target.StartsWith(@"\\.\", StringComparison.Ordinal))
        {
            return null;
        }

        FileStream existing = Open(target, FileMode.Open);
        if (!IsRegular(existing))
        {
            return existing;
        }

        existing.Dispose();
        return null;
    }

    /// <summary>.NET does not tell a file's type. Pipes cannot seek; devices are empty and refuse to be truncated.</summary>
    private static bool IsRegular(FileStream stream)
    {
        try
        {
            if (stream.CanSeek && stream.Length == 0)
            {
                stream.SetLength(0);
            }

            return stream.CanSeek;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static void Replace(string target, Action<TextWriter> write)
    {
        using Lock.Scope writing = Writing.EnterScope();
        string temporary = Path.Combine(Path.GetDirectoryName(target)!, $".nanomote-{Guid.NewGuid():N}.tmp");
        FileStream stream = Open(temporary, FileMode.CreateNew);
        try
        {
            using (stream)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target)
                    && File.GetUnixFileMode(target) != File.GetUnixFileMode(temporary))
                {
                    File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
                }

                WriteTo(stream, write);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    private static FileStream Open(string path, FileMode mode) =>
        new(path, mode, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);

    private static void WriteTo(Stream stream, Action<TextWriter> write)
    {
        using var writer = new StreamWriter(stream, _utf8, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    }

    private static string Explain(string path, Exception error)
    {
        const int UnixDiskFull = 28;
        const int WindowsDiskFull = unchecked((int)0x80070070);
        string? folder = Path.GetDirectoryName(Path.GetFullPath(path));
        return error switch
        {
            UnauthorizedAccessException => "there is no permission to write it. Choose another place, or change the permissions.",
            _ when !Directory.Exists(folder) => $"the folder {folder} does not exist. Create it, or choose another.",
            { HResult: UnixDiskFull or WindowsDiskFull } => "the disk is full. Free some space, or write to another disk.",
            _ => $"it cannot be written ({error.Message}). Choose another place, or close any program that has it open.",
        };
    }
}
