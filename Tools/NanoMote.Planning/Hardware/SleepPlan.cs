using System.Diagnostics;
using NanoMote.Deployments;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>Which boards sleep as <c>hardware.sleep</c> asks, and what the user should know of that.</summary>
internal static class SleepPlan
{
    /// <summary>A leader must always listen, and only a detector's edge can end a deep sleep.</summary>
    public static SleepKind For(HardwareSpec hardware, Node node, SensorDriver driver) => hardware.Sleep switch
    {
        "light" when !node.IsLeader => SleepKind.Light,
        "deep" when !node.IsLeader && driver == SensorDriver.BinaryEdge => SleepKind.Deep,
        _ => SleepKind.None,
    };

    /// <summary>
    /// A detector as a leader that counts its silence should take it. While it boots, a target that has entered its disc goes
    /// on unreported, by π/4 of its path in depth, on average over the chords. One that leaves is seen up to the edge. So the
    /// edge lies at either of two radii: it is moved halfway in, and blurred by as much.
    /// </summary>
    public static BinarySpec AllowForBoot(string name, BinarySpec detector, Deployment deployment)
    {
        if (deployment.Hardware is not { Sleep: "deep" } hardware || hardware.DriverKind(name, detector) != "edge")
        {
            return detector;
        }

        // A random walk's reach grows with the root of the time.
        BoardProfile board = BoardProfile.Of(deployment);
        double bootS = (board.BootMs + board.FlashWriteMs) / 1000;
        double pathM = deployment.Target.Motion switch
        {
            ConstantVelocitySpec motion => motion.SpeedMps * bootS,
            TurnsSpec motion => motion.SpeedMps * bootS,
            RandomWalkSpec motion => motion.MaxSpeedMps * Math.Sqrt(bootS * deployment.StepS / 2),
            _ => throw new UnreachableException(),
        };
        double shiftM = Math.Min(Math.PI / 4 * pathM, detector.RadiusM) / 2;
        return detector with { RadiusM = detector.RadiusM - shiftM, EdgeM = double.Hypot(detector.EdgeM, shiftM) };
    }

    public static IEnumerable<string> Warnings(Deployment deployment)
    {
        if (deployment.Hardware is { Sleep: "light" })
        {
            yield return "hardware.sleep \"light\" is unproven. The runtime sleeps without stopping Wi-Fi, which ESP-IDF "
                + "requires, so frames may be lost in silence, and the battery lives assume that they are not. Try one board "
                + "first, or use \"none\"; detectors can use \"deep\".";
        }

        if (deployment.Hardware is { Sleep: "deep" } hardware)
        {
            foreach ((string name, _) in deployment.Models.Where(model => hardware.DriverKind(model.Key, model.Value) != "edge"))
            {
                yield return $"hardware.sleep \"deep\" is only for detectors with the driver \"edge\", so the sensors of model "
                    + $"{Wording.Quote(name)} never sleep. Give them mains power.";
            }
        }
    }
}
