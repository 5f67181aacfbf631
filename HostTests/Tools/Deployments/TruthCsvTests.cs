using NanoMote.Deployments;

namespace NanoMote.HostTests.Deployments;

public sealed class TruthCsvTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(-1, 0, 0)]
    [InlineData(0.5, 1, 2)]
    [InlineData(2, 4, 8)]
    [InlineData(3, 5, 4)]
    [InlineData(9, 6, 0)]
    public void The_path_runs_straight_between_rows_in_any_order(double timeS, double x, double y) =>
        Assert.Equal((x, y), Read("time_s,x,y\n4,6,0\n0,0,0\n2,4,8\n").At(timeS));

    [Fact]
    public void Close_rows_of_one_time_are_averaged() =>
        Assert.Equal([new(0, 0.25, 0), new TruthPoint(1, 10, 0)], Read("time_s,x,y\n0,0,0\n0,0.5,0\n1,10,0\n").Points);

    [Theory]
    [InlineData("time_s,x,y\n0,0,0\n1,9,9\n0,5,5\n", "line 4: line 2 has the same time but another position")]
    [InlineData("time_s,x,y,target\n0,0,0,cat\n1,1,1,dog\n", "line 3: target: \"dog\" is a second target")]
    [InlineData("time_s,x,y\n0,,0\n", "line 2: x: is empty")]
    public void A_bad_row_is_refused_with_its_line(string text, string message) =>
        Refusal.Says(() => Read(text), "t.csv: " + message);

    [Fact]
    public void A_written_track_keeps_its_digits_and_reads_back_as_truth()
    {
        using var text = new StringWriter();

        TrackCsv.Write(text, [new TrackPoint(1743429909.25, 1, 500100, -1e-9, 0.5, -0.125, 1.5e-7, -0.0, 20, "tracking")]);

        Assert.Equal(
            "time_s,target,x,y,vx,vy,var_x,cov_xy,var_y,status\n1743429909.25,1,500100,0,0.5,-0.125,1.5e-07,0,20,tracking\n",
            text.ToString());
        Assert.Equal([new TruthPoint(1743429909.25, 500100, 0)], Read(text.ToString()).Points);
    }

    private Truth Read(string text) => TruthCsv.Read(_scratch.Write("t.csv", text));
}
