using NanoMote.Deployments;

namespace NanoMote.HostTests.Deployments;

internal static class Refusal
{
    /// <summary>Asserts that the action is refused with a message of one line that has each of the parts.</summary>
    public static void Says(Action action, params string[] parts)
    {
        string message = Assert.Throws<InputException>(action).Message;
        Assert.DoesNotContain('\n', message);
        Assert.All(parts, part => Assert.True(message.Contains(part, StringComparison.Ordinal), $"No [{part}] in: {message}"));
    }
}
