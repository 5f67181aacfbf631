using System.Globalization;

namespace NanoMote.HostTests.Firmware;

[Collection(Bench.Collection)]
public class LocatingTests
{
    [Fact]
    public void Provisioned_boards_measure_their_links_by_bluetooth_and_print_their_positions()
    {
        Bench bench = new(
            "board=esp32-wrover", "localization.sigma=1", "localization.rounds=3", "localization.on_boards=true",
            """localization.beacons=[{"id":"s1"},{"id":"s3"},{"id":"s5"},{"id":"s7"}]""");
        bench.Room.LinkDbm = metres => -60 - (20 * Math.Log10(metres)) + bench.Room.Random.NextDouble() - 0.5;
        bench.Room.Loss = 0.05;

        bench.Start(245);

        Assert.All(bench.Room.Chips, chip =>
        {
            Assert.False(chip.Said("failure"));
            string row = chip.Lines.Last(line => line.StartsWith("nanoMote: place ", StringComparison.Ordinal));
            double[] cells = [.. row.Split(',').Skip(1).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            Assert.InRange(double.Hypot(cells[0] - chip.X, cells[1] - chip.Y), 0, 0.2);
        });
    }
}
