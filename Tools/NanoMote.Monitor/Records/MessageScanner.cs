using System.Text;

namespace NanoMote.Monitor;

/// <summary>
/// Finds a board's lines of text among the bytes that are no part of any record. The firmware's may follow noise. Any other,
/// such as the runtime's account of an exception, must be plain ASCII throughout.
/// </summary>
internal sealed class MessageScanner
{
    public const string Prefix = "nanoMote: ";

    private const int MaxLineBytes = 1024;

    // Three bytes of noise in eight are printable, so fewer than one line of noise in 2,000 starts with this many.
    private const int MinOtherChars = 8;

    private readonly Queue<byte> _line = [];

    public void Clear() => _line.Clear();

    /// <summary>The line that this byte ends, if any. It has no control character, so it is safe to print.</summary>
    public string? Add(byte value)
    {
        if (value != '\n')
        {
            if (_line.Count == MaxLineBytes)
            {
                _line.Dequeue();
            }

            _line.Enqueue(value);
            return null;
        }

        string line = Encoding.UTF8.GetString([.. _line]).TrimEnd('\r');
        _line.Clear();
        int start = line.IndexOf(Prefix, StringComparison.Ordinal);
        return start >= 0 ? string.Concat(line[start..].Select(c => char.IsControl(c) ? '?' : c))
            : line.Length >= MinOtherChars && line.All(c => c is >= ' ' and <= '~') ? line
            : null;
    }
}
