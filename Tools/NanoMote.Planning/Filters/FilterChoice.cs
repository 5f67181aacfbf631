using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>A value of <c>filter.kind</c>.</summary>
/// <param name="Name">As the user writes it.</param>
/// <param name="Kind">As a mote's configuration holds it.</param>
/// <param name="Needs">What a protocol must have to run it.</param>
/// <param name="Settings">
/// What its <see cref="Extension"/> reads after the kind. It throws for a deployment that does not suit.
/// </param>
internal sealed record FilterChoice(string Name, FilterKind Kind, Ability Needs, Func<NetworkPlan, long[]> Settings);
