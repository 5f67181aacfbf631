using NanoMote.Cli;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.Monitor;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Calibration;

public sealed class SurveyTests : IDisposable
{
    private const double EveryS = 12;

    private static readonly SensorSpec[] _marks =
        [new("a", 0.5, 0.5), new("b", 3.5, 0.5), new("c", 3.5, 2.5), new("d", 2, 1.5), new("e", 0.5, 2.5), new("f", 1, 1)];

    private readonly Tool _tool = new();
    private readonly Deployment _field = DeploymentFile.Load("test-grid", []);

    public void Dispose() => _tool.Dispose();

    [Theory]
    [InlineData(6.0)]
    [InlineData(null)]
    public void A_survey_finds_a_sensors_offset_and_keeps_the_rest_of_the_field(double? standS)
    {
        Survey(standS, _marks.Length);

        AssertFitted();
    }

    [Fact]
    public void An_interrupted_survey_can_be_fitted_and_is_not_recorded_over()
    {
        Assert.Throws<OperationCanceledException>(() => Survey(6, 4));

        Assert.Contains("would be lost", Assert.Throws<InputException>(() => Survey(6, 4)).Message, StringComparison.Ordinal);
        AssertFitted();
    }

    private void AssertFitted()
    {
        Outcome outcome = Tool.Run("survey", "test-grid", "--fit", "--out", _tool.PathOf("survey"));
        Assert.True(outcome.Status == 0, outcome.Error);
        Assert.Contains("s8", outcome.Output, StringComparison.Ordinal);
        Deployment fitted = DeploymentFile.Load(_tool.PathOf("survey/field.json"), []);
        Assert.All(fitted.Sensors!, sensor => Assert.Equal(sensor.Id == "s2" ? 0.2 : 0, sensor.Gain, 0.04));
        Assert.Equal(DeploymentFile.ToJson(_field),
            DeploymentFile.ToJson(fitted with { Models = _field.Models, Sensors = _field.Sensors }));
    }

    /// <summary>A person reaches a mark every twelve seconds and presses Enter there. Sensor s2 reads 0.2 m too long.</summary>
    private void Survey(double? standS, int presses)
    {
        Truth truth = new([.. _marks.SelectMany((mark, i) => new[] { 0, (standS + 1) ?? 0.001 }
            .Select(afterS => new TruthPoint(((i + 1) * EveryS) + afterS, mark.X, mark.Y)))]);
        Deployment real = _field with { Sensors = [.. _field.Sensors!.Select(s => s.Id == "s2" ? s with { Gain = 0.2 } : s)] };
        Seeds seeds = new(1, 0);
        using SimulatedLink link =
            new(new(real, seeds), new SyntheticWorld(real, truth, new Random(1)), seeds, double.PositiveInfinity);
        Terminal terminal = new(TextWriter.Null, TextWriter.Null);
        int pressed = 0;
        bool IsPressed() => link.Network.Events.NowUs >= (pressed + 1) * EveryS * 1e6
            && (pressed++ < presses ? true : throw new OperationCanceledException());

        new SurveyGuide(
            new(new(_field, seeds), link), new(_tool.PathOf("survey"), _field, terminal), terminal, IsPressed, default)
            .Lead(link.Network.Authenticator, _marks, standS);
    }
}
