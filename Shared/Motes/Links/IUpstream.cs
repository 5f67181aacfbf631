namespace NanoMote.Motes;

/// <summary>The routing that <see cref="Arq"/> needs: which neighbours lead towards the gateway.</summary>
internal interface IUpstream
{
    /// <summary>The address of the next hop after the given one, going round; -1 asks for the first.</summary>
    int NextHopAfter(int address);
}
