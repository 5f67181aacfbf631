using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>An <see cref="Extension"/> that supplies protocols: those that are not <see cref="Ability.BuiltIn"/>.</summary>
internal interface IProtocolExtension
{
    bool Runs(ProtocolKind kind);

    /// <summary>Visits the protocol's own sections, after all the others.</summary>
    void VisitProtocol(ConfigVisitor io, LeaderConfig config, MoteConfig mote);

    Protocol CreateProtocol(ProtocolContext context);
}
