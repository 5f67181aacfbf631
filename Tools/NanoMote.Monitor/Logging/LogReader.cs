using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>A log, which may still be growing. Each pass reads it afresh, in memory that does not depend on its length.</summary>
internal sealed class LogReader
{
    private readonly string _path;
    private readonly long _start;

    public LogReader(string path)
    {
        _path = path;
        using FileStream file = Open();
        Header = LogHeader.Read(file, path);
        Plan = new NetworkPlan(Header.Deployment, new Seeds(Header.Seed, 0));
        _start = file.Position;
    }

    public LogHeader Header { get; }

    public NetworkPlan Plan { get; }

    /// <summary>Ends a pass with an exception.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The bytes of torn or damaged records in the last whole pass.</summary>
    public long SkippedBytes { get; private set; }

    public IEnumerable<GatewayEvent> Events()
    {
        RecordDecoder decoder = new(Plan);
        long arrivedMs = 0;
        foreach (StreamRecord record in Records())
        {
            if (record.Kind == LogHeader.Arrival)
            {
                BitReader stamp = record.OpenPayload();
                arrivedMs = ((long)stamp.Read(24) << 24) + stamp.Read(24);
                continue;
            }

            foreach (GatewayEvent news in decoder.Decode(record, arrivedMs))
            {
                yield return news;
            }
        }
    }

    private IEnumerable<StreamRecord> Records()
    {
        using FileStream file = Open();
        file.Position = _start;
        RecordScanner scanner = new();
        byte[] buffer = new byte[1 << 14];
        for (int count = -1; count != 0;)
        {
            Cancellation.ThrowIfCancellationRequested();
            count = file.Read(buffer);
            scanner.Add(buffer.AsSpan(0, count));
            while (scanner.Next(isEnd: count == 0) is { } record)
            {
                yield return record;
            }
        }

        SkippedBytes = scanner.SkippedBytes;
    }

    private FileStream Open()
    {
        try
        {
            FileStream file = new(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            if (!file.CanSeek)
            {
                file.Dispose();
                throw new InputException($"{_path}: a log is read more than once, so it cannot be a pipe. Save it to a file.");
            }

            return file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(File.Exists(_path)
                ? $"{_path}: it cannot be read ({error.Message}). Check its permissions."
                : $"{Wording.Show(_path)}: there is no such file. Check the path.");
        }
    }
}
