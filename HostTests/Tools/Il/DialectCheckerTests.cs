using NanoMote.Il;
using NanoMote.Il.Dialect;
using NanoMote.Numerics;

namespace NanoMote.HostTests.Il;

public class DialectCheckerTests
{
    [Fact]
    public void The_shared_assemblies_keep_to_the_dialect()
    {
        // The conformance program prints strings.
        string[] paths =
            [.. MoteAssemblies.In(AppContext.BaseDirectory).Where(path => Path.GetFileName(path) != "NanoMote.Conformance.dll")];

        IReadOnlyList<Breach> breaches = DialectChecker.Check(paths);

        Assert.Contains(typeof(Fixed).Assembly.Location, paths);
        Assert.True(breaches.Count == 0, string.Join('\n', breaches));
    }

    [Fact]
    public void A_breach_names_the_member_the_fault_and_the_rule()
    {
        Breach breach = Assert.Single(Snippet.Check("double Gain;"));

        Assert.Equal("C.Gain: Uses Double. Use fixed point. [FloatingPoint]", breach.ToString());
    }

    [Fact]
    public void A_desktop_assembly_is_refused()
    {
        Assert.Throws<ArgumentException>(() => DialectChecker.Check(typeof(DialectChecker).Assembly.Location));
    }

    [Fact]
    public void A_list_that_lacks_a_referenced_assembly_is_refused()
    {
        byte[] user = Snippet.Compile("User", "class C : B { }", Snippet.Compile("Library", "public class B { }"));

        var error = Assert.Throws<ArgumentException>(() => DialectChecker.Check(new MemoryStream(user)));

        Assert.Contains("User uses Library", error.Message, StringComparison.Ordinal);
    }
}
