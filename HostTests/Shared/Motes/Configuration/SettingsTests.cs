using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.HostTests.Configuration;

public class SettingsTests
{
    // Its step is 0.5 s, and it is 4 m across.
    private static readonly FieldScale _scale =
        new(new Field(DeploymentFile.Parse(Deployments.DeploymentFileTests.Room, "room.json", []), new Random(1)));

    [Fact]
    public void A_key_is_converted_to_the_unit_that_the_names_give()
    {
        Settings settings = new(new Keys(), _scale);
        SensorConfig sensor = settings.Fill(new SensorConfig { Quantum = 9 });
        ExchangeConfig exchange = settings.Fill(new ExchangeConfig());
        MixtureConfig mixture = settings.Fill(new MixtureConfig());

        Assert.Equal((3, 1100, 9), (sensor.BatchSteps, sensor.LeadMs, sensor.Quantum));
        Assert.Equal((384, true), (exchange.WidestBinQ8, exchange.LloydMax));
        Assert.Equal((Units.Span / 4, (Proposal)2), (mixture.Proximity, mixture.Proposal));
    }

    [Fact]
    public void A_real_number_with_no_conversion_is_refused() => Assert.Contains(
        "Timetable.Slots",
        Assert.Throws<InvalidOperationException>(() => new Settings(new Keys(), _scale).Fill(new Timetable())).Message);

    [Fact]
    public void Every_key_that_sets_a_field_names_one_that_exists()
    {
        string[] targets =
        [
            .. typeof(Deployment).Assembly.GetTypes().SelectMany(type => type.GetProperties())
                .SelectMany(key => key.GetCustomAttributes(false).OfType<SetsAttribute>()).Select(sets => sets.Target),
        ];
        IEnumerable<string> fields =
            from path in NanoMote.Il.MoteAssemblies.In(AppContext.BaseDirectory)
            from type in System.Reflection.Assembly.Load(Path.GetFileNameWithoutExtension(path)).GetTypes()
            from field in type.GetFields()
            select $"{type.Name}.{field.Name}";

        Assert.NotEmpty(targets);
        Assert.Empty(targets.Except(fields));
    }

    private sealed record Keys
    {
        [Sets("SensorConfig.BatchSteps")]
        public double BatchS { get; init; } = 1.1;

        [Sets("SensorConfig.LeadMs")]
        public double LeadS { get; init; } = 1.1;

        [Sets("SensorConfig.Quantum")]
        public int? Absent { get; init; }

        [Sets("MixtureConfig.Proximity")]
        public double NearM { get; init; } = 1;

        [Sets("ExchangeConfig.WidestBinQ8")]
        public double Width { get; init; } = 1.5;

        [OneOf("no", "yes"), Sets("ExchangeConfig.LloydMax")]
        public string Answer { get; init; } = "yes";

        [OneOf("a", "b", "c"), Sets("MixtureConfig.Proposal")]
        public string Letter { get; init; } = "c";

        [Sets("Timetable.Slots")]
        public double Unitless { get; init; } = 1;
    }
}
