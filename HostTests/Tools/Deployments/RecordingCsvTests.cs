using NanoMote.Deployments;

namespace NanoMote.HostTests.Deployments;

public sealed class RecordingCsvTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("=1+1")]
    [InlineData("a,\"b\";c")]
    [InlineData("厨房")]
    public void Written_files_read_back_the_same_and_hold_no_formula(string id)
    {
        SensorSpec[] sensors = [new(id, 500100.25, -2) { Z = 1.5, Gain = -3, Model = id }, new("b", 0, 0)];
        Reading[] readings = [new(0.5, id, -70.25), new(1743429909.25, "b", 1.25e-9)];
        (string sensorsPath, string readingsPath) = (_scratch.PathOf("s.csv"), _scratch.PathOf("r.csv"));

        OutputFile.Write(sensorsPath, writer => RecordingCsv.Write(writer, sensors));
        OutputFile.Write(readingsPath, writer => RecordingCsv.Write(writer, readings));

        Assert.Equal(sensors, SensorsCsv.Read(sensorsPath));
        Assert.Equal(readings, ReadingsCsv.Read(readingsPath, [id, "b"]));
        Assert.DoesNotMatch("[,\n]\"?=", File.ReadAllText(sensorsPath) + File.ReadAllText(readingsPath));
    }
}
