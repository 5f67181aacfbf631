using System.Runtime.Loader;
using NanoMote.Deployments;
using NanoMote.Il.Metering;
using NanoMote.Numerics;

namespace NanoMote.HostTests.Il;

public class MeteredTests
{
    [Fact]
    public void Mote_assemblies_and_their_users_are_copied_and_the_rest_are_shared()
    {
        Assert.Equal(["Default", "Default", "Default", "Default"], Contexts(0));
        Assert.Equal(["Metered", "Metered", "Default", "Default"], Metered.Run(Contexts, 0));
    }

    [Fact]
    public void Several_threads_can_run_at_once()
    {
        Parallel.For(0, 8, i => Assert.Equal("Metered", Metered.Run(Contexts, i)[0]));
    }

    [Fact]
    public void An_exception_comes_out_unwrapped()
    {
        Assert.Equal("boom", Assert.Throws<FormatException>(() => Metered.Run(Fail, "boom")).Message);
    }

    [Fact]
    public void A_type_that_cannot_cross_is_named()
    {
        var error = Assert.Throws<ArgumentException>(() => Metered.Run(Strand, 0));

        Assert.Contains("MeteredTests cannot pass", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_lambda_is_refused()
    {
        Assert.Throws<ArgumentException>(() => Metered.Run((int x) => x, 0));
    }

    [Fact]
    public void A_misspelt_method_is_an_error_in_metered_code_and_zero_elsewhere()
    {
        Assert.Equal(0, Meter.Inclusive("No.Such"));
        Assert.Throws<ArgumentException>(() => Metered.Run(Meter.Inclusive, "No.Such"));
    }

    private static string[] Contexts(int unused) =>
    [
        .. new[] { typeof(Fixed), typeof(MeteredTests), typeof(InputException), typeof(Meter) }
            .Select(type => AssemblyLoadContext.GetLoadContext(type.Assembly)!.Name!),
    ];

    private static int Fail(string message) => throw new FormatException(message);

    private static List<MeteredTests[]> Strand(int unused) => [];
}
