using NanoMote.Deployments;

namespace NanoMote.HostTests.Deployments;

public sealed class SensorsCsvTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Ids_stay_text_and_keep_their_order() => Assert.Equal(
        [new("010", 1, 2), new("10", 3, 4), new SensorSpec("=1+1", 5, 6)], Read("id,x,y\n010,1,2\n10,3,4\n=1+1,5,6\n"));

    [Fact]
    public void Optional_cells_may_be_empty() => Assert.Equal(
        [new("a", 1, 2) { Z = 2.5, Gain = -3, Model = "ble" }, new SensorSpec("b", 3, 4)],
        Read("Model;Y (m);X (m);ID;Z (m);Gain (dB)\nble;2;1;a;2,5;-3\n;4;3;b;;\n"));

    [Theory]
    [InlineData("id,x,y\na,1,2\na,3,4\n", "line 3: id: \"a\" is already on line 2")]
    [InlineData("id,x,y\n24:0A:C4:00:00:01,1,2\n240ac4000001,3,4\n", "line 3: id: \"240ac4000001\" is already on line 2")]
    [InlineData("id,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "line 4: id: \"Total\" is the sum of the rows above it")]
    [InlineData("id,x,y\n,1,2\n", "line 2: id: is empty")]
    [InlineData("id,x,y\na,NaN,2\n", "line 2: x: \"NaN\" is not a finite number")]
    [InlineData("id,x,y\na,1,1e30\n", "line 2: y: must be from")]
    [InlineData("id,x,y,z_cm\na,1,2,250\n", "line 1: the column \"z_cm\" is not in metres")]
    [InlineData("id,x,y,z\na,1,5,2,\n", "line 2: the row has 5 cells")]
    public void A_bad_row_is_refused_with_its_line(string text, string message) =>
        Refusal.Says(() => Read(text), "s.csv: " + message);

    private IReadOnlyList<SensorSpec> Read(string text) => SensorsCsv.Read(_scratch.Write("s.csv", text));
}
