using NanoMote.Conformance;
using NanoMote.Il;
using NanoMote.Numerics;

namespace NanoMote.HostTests.Campaign;

/// <summary>Makes sure that <c>.ci/checked</c>, which sets <c>NANOMOTE_CHECKED</c>, tests what it means to.</summary>
public sealed class CheckedBuildTests
{
    internal static bool IsChecked { get; } = Environment.GetEnvironmentVariable("NANOMOTE_CHECKED") == "1";

    [Fact]
    public void An_overflow_throws_in_the_checked_build_alone() =>
        Assert.Equal(IsChecked, Record.Exception(() => Fixed.Abs(long.MinValue)) is OverflowException);

    [Fact]
    public void The_checked_build_covers_every_shared_assembly() => Assert.All(
        MoteAssemblies.In(AppContext.BaseDirectory).Except([typeof(Suite).Assembly.Location]),
        path =>
        {
            using var module = Mono.Cecil.ModuleDefinition.ReadModule(path);
            Assert.Equal(IsChecked, module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody)
                .SelectMany(method => method.Body.Instructions).Any(step => step.OpCode == Mono.Cecil.Cil.OpCodes.Add_Ovf));
        });
}
