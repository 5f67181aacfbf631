using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.HostTests.Motes;

/// <summary>Makes frames as a mote with the key would.</summary>
internal static class Forge
{
    public static byte[] Frame(IAuthenticator authenticator, FrameHeader header, byte[] body)
    {
        byte[] frame = [.. new byte[FrameHeader.Bytes], .. body];
        byte[] tag = new byte[FrameHeader.TagBytes];
        header.Write(frame);
        authenticator.Compute(frame, frame.Length, tag);
        return [.. frame, .. tag];
    }

    public static byte[] Body(Action<BitWriter> write)
    {
        byte[] body = new byte[FrameHeader.MaxBodyBytes];
        BitWriter bits = new(body);
        bits.Begin(0, body.Length);
        write(bits);
        return body[..bits.End()];
    }

    public static int Dropped(this MoteHealth health) =>
        health.Malformed + health.Foreign + health.Unauthenticated + health.Replayed;
}
