using NanoMote.HostTests.Monitor;
using NanoMote.HostTests.Simulation;
using NanoMote.Monitor;
using NanoMote.Motes;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Motes;

/// <summary>A gateway that keeps losing its power spends the steps of decades in days.</summary>
public sealed class LastStepTests
{
    public static TheoryData<string> Protocols => [.. Choices.PlainProtocols];

    [Theory(Timeout = 120_000)]
    [MemberData(nameof(Protocols))]
    public Task A_network_tracks_until_its_steps_run_out_and_then_falls_silent_with_a_warning(string protocol) => Task.Run(() =>
    {
        using Watch watch = new(Bench.Grid($"protocol={protocol}", "filter.particles=32"));
        SimulatedNetwork network = watch.Link.Network;
        watch.Run(1);
        network.Board("west").Flash.SaveStepFloor(Timetable.LastStep - 200);
        network.Board("west").Reboot();

        watch.Run(300);

        Assert.Contains(
            watch.Events, news => news is EstimateEvent { Step: > Timetable.LastStep - 100, Point.Status: "tracking" });
        Assert.All(network.Air.Boards, board => Assert.False(board.Mote.HasTime || board.IsListening, board.Node.Id));
        Assert.Contains(watch.Now.Troubles, trouble => trouble.Text.Contains("steps are running out", StringComparison.Ordinal));
    });

    [Fact(Timeout = 120_000)]
    public Task No_number_of_boots_wraps_the_stored_step() => Task.Run(() =>
    {
        using Bench bench = new(Bench.Grid("leaders[1]=null", "filter.particles=16"));
        SimulatedBoard gateway = bench.Network.Board("west");
        bench.RunUntil(1);
        gateway.Flash.SaveStepFloor(Timetable.LastStep - 1);
        for (int boot = 1; boot <= 200; boot++)
        {
            gateway.Reboot();
            bench.RunUntil(1 + (7 * boot));
        }

        Assert.InRange(gateway.Flash.LoadStepFloor(), Timetable.LastStep + 1, Timetable.LastStep + (2 * StepLease.Steps));
    });
}
