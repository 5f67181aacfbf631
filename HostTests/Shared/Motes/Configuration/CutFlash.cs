using NanoMote.Motes;

namespace NanoMote.HostTests.Configuration;

/// <summary>What a file system may leave of a file beyond the bytes that were written when the power failed.</summary>
public enum Remains
{
    Nothing,
    OldBytes,
    ErasedBytes,
    Zeros,
}

/// <summary>Files in a flash whose power fails after so many more bytes.</summary>
internal sealed class CutFlash(Remains remains) : IFileStore
{
    private readonly Dictionary<StoredFile, byte[]> _files = [];
    private int _budget = int.MaxValue;

    public int Writes { get; private set; }

    public byte[] Read(StoredFile file) => [.. _files.GetValueOrDefault(file, [])];

    public void Write(StoredFile file, byte[] bytes)
    {
        Writes++;
        if (_budget > bytes.Length)
        {
            _budget -= bytes.Length;
            _files[file] = [.. bytes];
            return;
        }

        IEnumerable<byte> rest = remains switch
        {
            Remains.Nothing => [],
            Remains.OldBytes => Read(file).Skip(_budget),
            _ => Enumerable.Repeat(remains == Remains.Zeros ? byte.MinValue : byte.MaxValue, bytes.Length - _budget),
        };
        _files[file] = [.. bytes[.._budget], .. rest];
        throw new EndOfStreamException("The power failed.");
    }

    /// <summary>Does some work until the power fails. False if it did.</summary>
    public bool Survives(int bytes, Action work)
    {
        _budget = bytes;
        try
        {
            work();
            return true;
        }
        catch (EndOfStreamException)
        {
            return false;
        }
        finally
        {
            _budget = int.MaxValue;
        }
    }
}
