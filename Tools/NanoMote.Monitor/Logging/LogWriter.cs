using NanoMote.Coding;
using NanoMote.Deployments;

namespace NanoMote.Monitor;

/// <summary>
/// Appends records to a log, each in one unbuffered write, so that a kill or a full disk can tear only the last. A failure
/// does not stop the monitor: later records are tried, and a reader finds its place again after the torn one.
/// </summary>
internal sealed class LogWriter(Stream file, string path) : IDisposable
{
    // How much a power cut may take.
    private const int SyncMs = 10_000;

    private readonly RecordWriter _stamp = new();
    private long _stampedMs = long.MinValue;
    private long _syncedMs;

    public long Records { get; private set; }

    public long LostRecords { get; private set; }

    /// <summary>Starts a log, or goes on with one of the same field.</summary>
    public static LogWriter Open(string path, LogHeader header)
    {
        byte[] start = header.ToBytes();
        bool isNew = !Path.Exists(path);
        FileStream? file = null;
        try
        {
            if (!isNew && new FileInfo(path).Length != 0)
            {
                RefuseAnother(path, start);
            }

            file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);
            if (!OperatingSystem.IsMacOS())
            {
                // Two writers would write over each other. The byte is far beyond any that a reader wants.
                file.Lock(long.MaxValue - 1, 1);
            }

            file.Write(file.Length == 0 ? start : []);
            return new LogWriter(file, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException
            or NotSupportedException)
        {
            file?.Dispose();
            if (isNew && file is not null)
            {
                File.Delete(path);
            }

            throw new InputException($"{path}: the log cannot be written ({error.Message}). Give --record another file.");
        }
    }

    /// <summary>Gives null, or why the record was not written, with the cure.</summary>
    public string? Append(StreamRecord record, long arrivedMs)
    {
        try
        {
            file.Write([.. Stamp(arrivedMs), .. record.Bytes]);
            _stampedMs = arrivedMs;
            Records++;
            if (Math.Abs(arrivedMs - _syncedMs) >= SyncMs)
            {
                _syncedMs = arrivedMs;
                (file as FileStream)?.Flush(flushToDisk: true);
            }

            return null;
        }
        catch (IOException error)
        {
            LostRecords++;
            return $"Nothing is being recorded: {path} cannot be written ({error.Message}). Free some space, and "
                + "recording goes on.";
        }
    }

    public void Dispose() => file.Dispose();

    /// <summary>The old header is written afresh, since another version may give the same field other keys.</summary>
    private static void RefuseAnother(string path, byte[] start)
    {
        using FileStream old = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        try
        {
            if (LogHeader.Read(old, path).ToBytes().AsSpan().SequenceEqual(start))
            {
                return;
            }
        }
        catch (InputException)
        {
            // It is no log that this version can read, which has the same cure.
        }

        throw new InputException($"{path}: it exists, and is not a log of this very field. Give --record another name.");
    }

    private ReadOnlySpan<byte> Stamp(long arrivedMs)
    {
        if (arrivedMs == _stampedMs)
        {
            return [];
        }

        _stamp.Compose().Write(arrivedMs, 48);
        return _stamp.Bytes.AsSpan(0, _stamp.Finish(LogHeader.Arrival));
    }
}
