using System.Text;

namespace NanoMote.Deployments;

/// <summary>
/// A user's text file, read once from start to end so that it may be a pipe. It is UTF-8 unless its first bytes show
/// UTF-16 or UTF-32. Every kind of line end reads as a line feed, and every failure is an <see cref="InputException"/>.
/// </summary>
internal sealed class InputText : TextReader
{
    /// <summary>The cause and cure for text in which <see cref="IsGarbled"/> finds undecodable bytes.</summary>
    public const string NotUtf8 = "has bytes that are not UTF-8, in an unknown code page. Save the file as UTF-8.";

    private const int BlockChars = 1 << 18;

    private readonly string _path;
    private readonly StreamReader _reader;
    private readonly int _maxMegabytes;
    private readonly int _maxLineChars;
    private readonly char[] _block = new char[BlockChars];
    private int _next;
    private int _end;
    private long _totalChars;
    private int _line = 1;
    private int _lineChars;
    private bool _afterReturn;

    private InputText(string path, FileStream stream, int maxMegabytes, int maxLineChars)
    {
        _path = path;
        _reader = new StreamReader(stream, Unmarked(stream), detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
        _maxMegabytes = maxMegabytes;
        _maxLineChars = maxLineChars;
    }

    /// <summary>The first 262,144 characters or fewer. Looking at them consumes nothing.</summary>
    public string Head { get; private set; } = "";

    private long MaxBytes => (long)_maxMegabytes << 20;

    public static InputText Open(string path, int maxMegabytes, int maxLineChars = int.MaxValue)
    {
        FileStream stream = OpenStream(path);
        try
        {
            var text = new InputText(path, stream, maxMegabytes, maxLineChars);
            if (stream.CanSeek && stream.Length > text.MaxBytes)
            {
                throw text.TooLarge();
            }

            text.Fill();
            text.Head = new string(text._block, 0, text._end);
            return text;
        }
        catch (IOException error)
        {
            stream.Dispose();
            throw Unreadable(path, error);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Whether some of this text's bytes could not be decoded. That matters only where the text is used.</summary>
    public static bool IsGarbled(string text) => text.Contains('\uFFFD');

    public override int Peek() => HasMore() ? _block[_next] : -1;

    public override int Read() => HasMore() ? _block[_next++] : -1;

    public override int Read(char[] buffer, int index, int count)
    {
        int taken = HasMore() ? Math.Min(count, _end - _next) : 0;
        Array.Copy(_block, _next, buffer, index, taken);
        _next += taken;
        return taken;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _reader.Dispose();
        }

        base.Dispose(disposing);
    }

    private static FileStream OpenStream(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path, error);
        }
    }

    /// <summary>The encoding of a file with no byte-order mark. In UTF-16, every other byte of Latin text is zero.</summary>
    private static Encoding Unmarked(FileStream stream)
    {
        Span<byte> first = stackalloc byte[4];
        int count = stream.CanSeek ? RandomAccess.Read(stream.SafeFileHandle, first, fileOffset: 0) : 0;
        return first[..count] switch
        {
            [> 0, 0, > 0, 0] => Encoding.Unicode,
            [0, > 0, 0, > 0] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
    }

    private static InputException Unreadable(string path, Exception error) => new(error switch
    {
        ArgumentException => $"{Wording.Quote(path)} is not a file name. Give the path of a file.",
        FileNotFoundException or DirectoryNotFoundException => $"{path}: there is no such file. Check the name and the folder.",
        _ when Directory.Exists(path) => $"{path}: this is a folder. Name a file in it.",
        UnauthorizedAccessException => $"{path}: there is no permission to read it. Change its permissions, or use a copy.",
        _ => $"{path}: it cannot be read ({error.Message}). Check the disk, and close any program that has it open.",
    });

    private bool HasMore()
    {
        while (_next == _end)
        {
            if (!Fill())
            {
                return false;
            }
        }

        return true;
    }

    private bool Fill()
    {
        int count;
        try
        {
            count = _reader.ReadBlock(_block);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(_path, error);
        }

        _totalChars += count;
        if (_totalChars > MaxBytes)
        {
            throw TooLarge();
        }

        _next = 0;
        _end = 0;
        for (int i = 0; i < count; i++)
        {
            Accept(_block[i]);
        }

        return count > 0;
    }

    private void Accept(char c)
    {
        bool endsReturn = _afterReturn && c == '\n';
        _afterReturn = c == '\r';
        if (endsReturn)
        {
            return;
        }

        if (c is '\r' or '\n')
        {
            c = '\n';
            _line++;
            _lineChars = 0;
        }
        else if (c == '\0')
        {
            throw InputException.AtLine(_path, _line, "has a zero byte: this is a workbook, an archive, a damaged file "
                + "or text in an unknown encoding. Save it as plain text in UTF-8.");
        }
        else if (++_lineChars > _maxLineChars)
        {
            throw InputException.AtLine(
                _path, _line, $"is longer than {Wording.Count(_maxLineChars)} characters. Put each row on its own line.");
        }

        _block[_end++] = c;
    }

    private InputException TooLarge() => new(
        $"{_path}: it is over the limit of {Wording.Count(_maxMegabytes)} MB. Check that it is the right file, or shorten it.");
}
