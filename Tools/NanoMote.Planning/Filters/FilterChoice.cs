using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>A value of <c>filter.kind</c>.</summary>
/// <param name="Name">As the user writes it.</param>
/// <param name="Kind">As a mote's configuration holds it.</param>
/// <param name="Needs">What a protocol must have to run it.</param>
/// <param name="Extension">Gives its extension with a leader's settings filled in, or throws if the field does not suit.</param>
internal sealed record FilterChoice(
    string Name, FilterKind Kind, Ability Needs, Func<NetworkPlan, LeaderConfig, Extension?> Extension);
