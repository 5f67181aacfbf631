using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Leaders;

/// <summary>The fields that the protocols are tested on.</summary>
internal static class Fields
{
    public static TheoryData<string> All => new(Choices.PlainProtocols);

    public static TheoryData<string> Distributed => new(Choices.PlainProtocols.Where(protocol => protocol != "central"));

    public static Deployment Range(string protocol, params string[] settings) =>
        DeploymentFile.Load("range-field", [$"protocol={protocol}", .. settings]);

    /// <summary>A part of <c>acoustic-field</c>, a few hops across, so that a run builds 400 leaders and not 2500.</summary>
    public static Deployment Acoustic(params string[] settings) => DeploymentFile.Load("acoustic-field",
    [
        """area={"min_x":600,"min_y":600,"max_x":1400,"max_y":1400}""", "sensor_layout.columns=20", "sensor_layout.rows=20",
        .. settings,
    ]);

    public static SimulationSummary Simulate(Deployment field, int runs) =>
        MonteCarlo.Summarise(field, 1, MonteCarlo.Run(field, runs, 1));
}
