using NanoMote.Deployments;
using NanoMote.HostTests.Deployments;
using NanoMote.HostTests.Simulation;
using NanoMote.Motes;
using NanoMote.Planning;
using NanoMote.Provisioning;

namespace NanoMote.HostTests.Provisioning;

public class ProvisionTests
{
    private static readonly string[] _tooSmallForTheSample = ["esp32-c3", "esp32-s3"];

    public static TheoryData<string> Boards => [.. BoardProfile.Names.Except(_tooSmallForTheSample)];

    public static TheoryData<string> SmallBoards => [.. _tooSmallForTheSample];

    [Theory]
    [MemberData(nameof(Boards))]
    public void Every_kind_of_sensor_suits_a_boards_default_pins_and_gives_the_counts_that_the_leaders_expect(string board)
    {
        Provision provision =
            new(DeploymentFile.Load(CompatibilityTests.Format1, [$"board={board}", "gateway=door"]), new byte[32], null);
        NetworkPlan plan = provision.Plan;
        LoadedMote[] motes = [.. provision.Files.Values.Select(file => new LoadedMote(file))];

        Assert.All(motes, mote => Assert.Null(mote.Problem));
        Assert.Equal(["Leader", "Leader", "SensorBle", "Sensor", "Sensor", "SensorBle"], provision.Manifest.Motes.Select(
            mote => mote.Firmware));
        Assert.Equal((MoteRole.Tag, 0), (motes[^1].File.Role, motes[^1].File.Key.Length));
        Assert.Equal(motes[^1].File.Hardware.TagId, motes[2].File.Hardware.TagId);
        foreach (Node node in plan.Field.Sensors)
        {
            HardwareConfig hardware = new LoadedMote(plan.ConfigurationOf(node)).File.Hardware;
            SensorPlan model = plan.PlanOf(node.Sensor!);
            Assert.All(
                (int[])[-31_500, 0, 1000, 3999],
                milli => Assert.InRange(hardware.Counts(milli) - model.Counts(milli / 1000.0), -1, 1));
        }

        Assert.Equal(128_000, motes[3].File.Hardware.CountsOfAdc(100_000));
    }

    [Theory]
    [MemberData(nameof(SmallBoards))]
    public void A_board_whose_default_runtime_has_bluetooth_offers_only_the_heap_that_it_leaves(string board)
    {
        Deployment field = DeploymentFile.Load(CompatibilityTests.Format1, [$"board={board}", "gateway=door"]);

        InputException refusal = Assert.Throws<InputException>(() => new Provision(field, new byte[32], null));

        Assert.Contains($"{board} has {BoardProfile.Find(board).HeapBytes:N0}", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("esp32-devkit", "50,176")]
    [InlineData("esp32-s3", "50,176")]
    [InlineData("esp32-c3", "54,472")]
    public void A_locator_must_fit_the_heap_that_bluetooth_leaves(string board, string bytes)
    {
        Deployment field = Bench.Grid(
            $"board={board}", "localization.sigma=1", "localization.on_boards=true", "localization.method=is",
            "localization.samples=1500");

        InputException refusal = Assert.Throws<InputException>(() => new Provision(field, new byte[32], null));

        Assert.Contains($"has {bytes} with BLE", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Sensors_out_of_earshot_share_a_slot()
    {
        ManifestMote[] sensors =
            [.. new Provision(Bench.Grid("hardware.earshot_m=2.1"), new byte[32], null).Manifest.Motes.Skip(2)];

        Assert.InRange(sensors.Max(mote => mote.PingSlot!.Value), 1, 2);
        Assert.DoesNotContain(sensors, one => sensors.Any(other =>
            one != other && one.PingSlot == other.PingSlot
                && double.Hypot(one.X!.Value - other.X!.Value, one.Y!.Value - other.Y!.Value) <= 2.1));
    }
}
