using NanoMote.Deployments;

namespace NanoMote.HostTests.Deployments;

public sealed class LimitTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void An_oversized_file_is_refused_before_any_of_it_is_read()
    {
        // Reading would give another message, about the zero bytes.
        string path = _scratch.PathOf("big.json");
        using (FileStream file = File.Create(path))
        {
            file.SetLength((DeploymentFile.MaxMegabytes << 20) + 1);
        }

        Refusal.Says(() => DeploymentFile.Load(path, []), "big.json: it is over the limit of 32 MB");
    }

    [Fact]
    public void Deep_nesting_is_refused() => Refusal.Says(() => Parse(new string('[', 1_000_000)), "nested more than 16 deep");

    [Fact]
    public void A_deep_override_is_refused() =>
        Refusal.Says(() => Parse(DeploymentFileTests.Room, $"name={new string('[', 10_000)}"), "nested more than 16 deep");

    [Fact]
    public void Too_many_values_are_refused_before_the_end_of_the_file() =>
        Refusal.Says(() => Parse("[" + string.Concat(Enumerable.Repeat("0,", NodeParser.MaxValues))), "2,000,000 values");

    [Fact]
    public void A_layout_of_billions_is_refused_before_any_mote_is_placed() => Refusal.Says(
        () => Parse(DeploymentFileTests.Room, "sensors=null", """sensor_layout={"kind":"grid","columns":60000,"rows":60000}"""),
        "3,600,000,001 motes. Use at most 60,000");

    [Fact]
    public void A_sensors_file_is_refused_at_the_first_sensor_too_many()
    {
        string rows = string.Concat(Enumerable.Range(0, DeploymentRules.MaxMotes + 9).Select(i => $"s{i},0,0\n"));

        Refusal.Says(() => SensorsCsv.Read(_scratch.Write("s.csv", "id,x,y\n" + rows)), "line 60002: there are too many sensors");
    }

    [Fact]
    public void An_endless_line_is_refused() => Refusal.Says(
        () => SensorsCsv.Read(_scratch.Write("s.csv", "id,x,y\n" + new string('1', 1_000_000))), "line 2: is longer than 65,536");

    [Fact]
    public void An_open_quote_does_not_swallow_a_long_file() => Refusal.Says(
        () => SensorsCsv.Read(_scratch.Write("s.csv", "id,x,y\n\"" + string.Concat(Enumerable.Repeat("a,1,2\n", 100_000)))),
        "line 2: a quote is not closed");

    [Fact]
    public void A_long_value_is_cut_short_in_the_message()
    {
        string json = DeploymentFileTests.Room.Replace("particles", new string('p', 100_000));

        Assert.InRange(Assert.Throws<InputException>(() => Parse(json)).Message.Length, 1, 400);
    }

    private static Deployment Parse(string json, params string[] overrides) => DeploymentFile.Parse(json, "a.json", overrides);
}
