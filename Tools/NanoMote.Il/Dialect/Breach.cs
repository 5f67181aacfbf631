namespace NanoMote.Il.Dialect;

/// <summary>One place where compiled code leaves the mote dialect.</summary>
/// <param name="Rule">The rule that is broken.</param>
/// <param name="Member">"Type.Member", a type or an assembly.</param>
/// <param name="Message">What is wrong, and the cure.</param>
internal sealed record Breach(Rule Rule, string Member, string Message)
{
    public override string ToString() => $"{Member}: {Message} [{Rule}]";
}
