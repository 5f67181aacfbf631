using NanoMote.Il.Dialect;

namespace NanoMote.HostTests.Il;

public class TrackerStateRuleTests
{
    private const string Types = """
        class Estimate { public int X; public void CopyFrom(Estimate other) => X = other.X; }
        class Tracker { public int State; public Estimate Estimate = new(); public void Stop() => Estimate.X = State = 0; }

        static void Copy(Estimate from, Estimate to) => to.CopyFrom(from);
        """;

    [Theory]
    [InlineData("t.State = 1;", "t.Stop();")]
    [InlineData("t.State++;", "e.X = t.State + 1;")]
    [InlineData("t.Estimate.X = e.X > 0 ? 1 : e.X;", "e.X = t.Estimate.X;")]
    [InlineData("t.Estimate.X += 2;", "e.X += t.Estimate.X;")]
    [InlineData("t.Estimate.CopyFrom(e);", "e.CopyFrom(t.Estimate);")]
    [InlineData("Copy(e, t.Estimate);", "Copy(t.Estimate, e);")]
    [InlineData("var own = t.Estimate; while (own.X > 0) own.X = e.X;", "var own = t.Estimate; while (own.X > 0) e.X = own.X;")]
    public void A_write_to_a_tracker_from_outside_is_caught(string breach, string legal)
    {
        static string Members(string body) =>
            $"{Types} void F(Tracker t, Estimate e) {{ {body} }}";

        Snippet.Separates(Rule.TrackerState, Members(breach), Members(legal));
    }
}
