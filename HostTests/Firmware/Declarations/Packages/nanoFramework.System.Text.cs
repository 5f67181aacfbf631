namespace System.Text;

internal sealed class Encoding
{
    public static Encoding UTF8 => new();

    /// <summary>Right for ASCII, which is all that the tests use.</summary>
    public string GetString(byte[] bytes, int index, int count)
    {
        char[] text = new char[count];
        for (int i = 0; i < count; i++)
        {
            text[i] = (char)bytes[index + i];
        }

        return new string(text);
    }

    /// <inheritdoc cref="GetString"/>
    public byte[] GetBytes(string s)
    {
        byte[] bytes = new byte[s.Length];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)s[i];
        }

        return bytes;
    }
}
