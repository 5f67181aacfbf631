using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>An <see cref="Extension"/> that supplies protocols: those that are not <see cref="Ability.BuiltIn"/>.</summary>
internal interface IProtocolExtension
{
    bool Runs(ProtocolKind kind);

    /// <summary>Reads and keeps the protocol's own sections, after all the others.</summary>
    void ReadProtocol(ConfigReader reader, LeaderConfig config, MoteConfig mote);

    Protocol CreateProtocol(ProtocolContext context);
}
