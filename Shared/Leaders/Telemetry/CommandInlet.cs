using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>
/// Takes what the computer sends to the gateway: authenticated frames, delimited as in SLIP (RFC 1055). The mote checks them
/// as it does any from the air, so a computer without the network's key can ask for nothing.
/// </summary>
internal sealed class CommandInlet(Mote gateway)
{
    public const int End = 0xC0;
    public const int Escape = 0xDB;
    public const int EscapedEnd = 0xDC;
    public const int EscapedEscape = 0xDD;

    private readonly byte[] _frame = new byte[FrameHeader.MaxFrameBytes];
    private readonly Mote _gateway = gateway;
    private int _length;
    private bool _isEscaped;

    /// <summary>An input of the mote, like a frame or a timer. The bytes may be cut anywhere.</summary>
    public void OnBytes(byte[] bytes, int count)
    {
        for (int i = 0; i < count; i++)
        {
            int value = (256 * bytes[i]) >> 8;
            if (value == End)
            {
                if (_length != 0)
                {
                    _gateway.OnFrame(_frame, _length);
                }

                _length = 0;
            }
            else if (value != Escape && _length < _frame.Length)
            {
                _frame[_length++] = (byte)(!_isEscaped ? value : value == EscapedEnd ? End : Escape);
            }

            _isEscaped = value == Escape;
        }
    }
}
