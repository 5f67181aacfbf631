using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>What a filter asks of its protocol. Each class asks more than the one before.</summary>
internal enum FilterClass
{
    Standard,

    /// <summary>Another way to move a cloud that a checkpoint can hold.</summary>
    Checkpointed,

    /// <summary>Its particles carry costs, which a checkpoint loses. So no two leaders can run it in step.</summary>
    Costed,

    /// <summary>It learns more than any frame holds, and needs every reading in one place.</summary>
    Central,
}

/// <summary>A value of <c>filter.kind</c>.</summary>
/// <param name="Name">As the user writes it.</param>
/// <param name="Kind">As a mote's configuration holds it.</param>
/// <param name="Class">Decides which protocols can run it.</param>
/// <param name="Settings">
/// What its <see cref="Extension"/> reads after the kind. It throws for a deployment that does not suit.
/// </param>
internal sealed record FilterChoice(string Name, FilterKind Kind, FilterClass Class, Func<NetworkPlan, long[]> Settings);
