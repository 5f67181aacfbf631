using NanoMote.AlternativeFilters;
using NanoMote.Detectors;
using NanoMote.Estimation;
using NanoMote.Fusion;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Conformance;

/// <summary>Fits a recipe's motes out for <c>binary</c>, <c>counts</c>, <c>fusion</c> or <c>tiers</c>.</summary>
internal static class ClusterKit
{
    private const int HeartbeatSteps = 2;

    /// <summary>See <see cref="SensorConfig.HeartbeatSteps"/>; 0 under any other protocol.</summary>
    public static int HeartbeatStepsOf(Recipe recipe) =>
        recipe.Protocol.Has(Ability.Detects) ? HeartbeatSteps : recipe.Protocol.Has(Ability.Fuses) ? SensorConfig.NoHeartbeat : 0;

    /// <summary>A leader that fuses knows only its own sensors.</summary>
    public static Neighbourhood Narrow(Recipe recipe, Neighbourhood all)
    {
        if (!recipe.Protocol.Has(Ability.Fuses))
        {
            return all;
        }

        SensorTable sensors = new(all.Sensors.Models, Cluster.SizeOf(all));
        Neighbourhood own = new(sensors, all.LeaderAddress.Length) { Self = all.Self, RadioRange = all.RadioRange };
        System.Array.Copy(all.Quantum, own.Quantum, own.Quantum.Length);
        System.Array.Copy(all.LeaderAddress, own.LeaderAddress, own.LeaderAddress.Length);
        System.Array.Copy(all.LeaderX, own.LeaderX, own.LeaderX.Length);
        System.Array.Copy(all.LeaderY, own.LeaderY, own.LeaderY.Length);
        System.Array.Copy(all.LeaderHops, own.LeaderHops, own.LeaderHops.Length);
        for (int from = 0, to = 0; to < sensors.Count; from++)
        {
            if (all.Owns(from))
            {
                own.SensorAddress[to] = all.SensorAddress[from];
                own.SensorLeader[to] = all.Self;
                sensors.X[to] = all.Sensors.X[from];
                sensors.Y[to] = all.Sensors.Y[from];
                sensors.Height[to] = all.Sensors.Height[from];
                sensors.Gain[to] = all.Sensors.Gain[from];
                sensors.Model[to++] = all.Sensors.Model[from];
            }
        }

        return own;
    }

    /// <summary>Has the extensions read their sections. If they find a fault, the leader runs no protocol of theirs.</summary>
    public static void Install(Recipe recipe, LeaderConfig config)
    {
        if (HeartbeatStepsOf(recipe) == 0)
        {
            return;
        }

        int heartbeatSteps = recipe.Protocol.Has(Ability.Detects) ? HeartbeatSteps : 0;
        DetectorsExtension binary = new();
        FusionExtension fusion = new();
        ConfigReader reader = new(SectionWriter.Append(
            SectionWriter.Of(ConfigSection.Filter, new[] { 0, 0, 0, 0, (int)CostVariant.TypeOne, 128, 0 }),
            ConfigSection.Clusters,
            binary.Runs(recipe.Protocol)
                ? new[] { heartbeatSteps }
                : new[] { heartbeatSteps, (int)recipe.Summary, recipe.EverySteps, 1 }));
        if (recipe.Summary == SummaryKind.Best)
        {
            // As a leader does, it offers the filter to each extension in turn.
            reader.Open(ConfigSection.Filter);
            config.Filter = FilterKind.CostReference;
            config.Extension = fusion.TryVisitFilter(reader, config) ? fusion : new AlternativeFiltersExtension();
            config.Extension.TryVisitFilter(reader, config);
        }

        IProtocolExtension extension = fusion.Runs(recipe.Protocol) ? fusion : binary;
        extension.VisitProtocol(reader, config, null!);
        config.ProtocolExtension = reader.Fault == ConfigFault.None ? extension : null;
    }
}
