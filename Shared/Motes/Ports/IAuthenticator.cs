namespace NanoMote.Motes;

/// <summary>The MAC: the platform's HMAC-SHA256 under the network's key, which the mote's own code never sees.</summary>
internal interface IAuthenticator
{
    /// <summary>Fills <paramref name="tag"/> with the start of the HMAC of the first <paramref name="length"/> bytes.</summary>
    void Compute(byte[] frame, int length, byte[] tag);
}
