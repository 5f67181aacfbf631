using Mono.Cecil;
using NanoMote.Conformance;
using NanoMote.HostTests.Deployments;
using NanoMote.Il;
using NanoMote.Il.Dialect;
using NanoMote.Il.Metering;

namespace NanoMote.HostTests.Conformance;

public class ConformanceTests
{
    private const string UpdateGolden = "NANOMOTE_UPDATE_GOLDEN";
    private const string Pins = "HostTests/Firmware/Conformance/digests.txt";

    // The methods of Shared that no case calls, as "Type.Method", each with its reason.
    private static readonly string[] _unreached =
    [
        "BoardPorts.Publish", // Empty, like the next: the uplink of a leader that has no computer.
        "BoardPorts.PublishLocal",
        "ParticleCloud.MakeWeights", // It runs in a static constructor, which the meter does not count.
        "Protocol.TakeOutcome", // An empty default: the protocols that watch a frame override it.
        "Protocol.TryHandle", // A default that refuses the frame, for protocols whose frames all come by ARQ.
    ];

    private static readonly Lazy<(string[] Called, string[] Allocating)> _metered = new(() => Metered.Run(RunMetered, 0));

    [Fact]
    public void Every_case_passes_its_checks_and_gives_its_pinned_digest()
    {
        List<string> lines = [];
        foreach (Case next in Cases())
        {
            next.Run();
            lines.Add(next.Line());
        }

        string[] failed = [.. lines.Where(line => line.Contains("FAILED", StringComparison.Ordinal))];
        Assert.True(failed.Length == 0, string.Join('\n', failed));

        lines.Add(Suite.EndMarker);
        string path = Checkout.PathOf(Pins);
        if (Environment.GetEnvironmentVariable(UpdateGolden) == "1")
        {
            File.WriteAllText(path, string.Join('\n', lines) + '\n');
        }

        string[] pinned = File.ReadAllLines(path);
        Assert.True(lines.SequenceEqual(pinned), $"""
            The conformance program no longer prints {Pins}. New lines:
            {string.Join('\n', lines.Except(pinned))}
            If the mote code was meant to compute something else, rewrite the file with
                {UpdateGolden}=1 dotnet test HostTests --filter Conformance
            and then run the program on the nanoCLR again, which must print the same lines (docs/conformance.md).
            """);
        if (!Campaign.CheckedBuildTests.IsChecked)
        {
            // These hold an instruction count, which checked arithmetic changes.
            Firmware.DeviceTestTests.HoldPins(lines.SkipLast(1));
        }
    }

    [Fact]
    public void The_cases_reach_every_method_of_the_mote_code_but_those_listed()
    {
        string[] methods = [.. SharedMethods().Distinct()];

        string[] missed = [.. methods.Except(_metered.Value.Called).Except(_unreached).Order(StringComparer.Ordinal)];

        Assert.True(missed.Length == 0, $"Add a conformance case (docs/conformance.md) that calls:\n{string.Join('\n', missed)}");
        Assert.Empty(_unreached.Except(methods));
    }

    [Fact]
    public void No_case_allocates_after_its_set_up() => Assert.Empty(_metered.Value.Allocating);

    [Fact]
    public void The_cases_keep_to_the_dialect_but_for_set_up_and_printing()
    {
        Rule[] excused = [Rule.Allocation, Rule.LibraryCall];

        Breach[] breaches = [.. DialectChecker.Check(MoteAssemblies.In(AppContext.BaseDirectory))];
        Breach[] unexcused = [.. breaches.Where(breach => !excused.Contains(breach.Rule))];

        Assert.Contains(breaches, breach => breach.Member == "Case.Line");
        Assert.True(unexcused.Length == 0, string.Join<Breach>('\n', unexcused));
    }

    [Fact]
    public void A_network_that_has_tracked_nothing_fails_its_checks()
    {
        Case unrun = Cases().First(next => next is NetworkCase);

        Assert.Contains("FAILED, expected to follow the target", unrun.Line(), StringComparison.Ordinal);
    }

    private static IEnumerable<Case> Cases()
    {
        for (int number = 0; Suite.Create(number) is { } next; number++)
        {
            yield return next;
        }
    }

    private static (string[] Called, string[] Allocating) RunMetered(int unused)
    {
        Profile start = Meter.Profile();
        List<string> allocating = [];
        foreach (Case next in Cases())
        {
            long before = Meter.Allocations;
            next.Run();
            if (Meter.Allocations != before)
            {
                allocating.Add(next.Name);
            }
        }

        return ([.. Meter.Profile().Since(start).Rows.Select(row => row.Method)], [.. allocating]);
    }

    /// <summary>The meter leaves out static constructors, so they are not listed.</summary>
    private static IEnumerable<string> SharedMethods()
    {
        foreach (string path in MoteAssemblies.In(AppContext.BaseDirectory).Except([typeof(Suite).Assembly.Location]))
        {
            using var module = ModuleDefinition.ReadModule(path);
            foreach (MethodDefinition method in module.AuthoredTypes().SelectMany(type => type.Methods))
            {
                if (method.HasBody && method.Name != ".cctor")
                {
                    yield return method.ShortName();
                }
            }
        }
    }
}
