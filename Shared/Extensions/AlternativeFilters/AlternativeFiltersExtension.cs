using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.AlternativeFilters;

/// <summary>The value that follows the gains in the section of a cost-reference filter.</summary>
internal enum CostVariant
{
    Original,
    Sorted,
    TypeOne,
    TypeTwo,
}

/// <summary>Gives a leader the filters of this assembly.</summary>
internal sealed class AlternativeFiltersExtension : Extension
{
    /// <summary>Each unknown offset takes an array as long as the cloud.</summary>
    public const int MaxOffsetSensors = 32;

    /// <summary>Null unless the configuration names one of these filters.</summary>
    public FilterSetup? Setup;

    public CostVariant Variant;

    /// <summary>Only start-up code may call this.</summary>
    public static FamilyFilter Create(FilterKind kind, CostVariant variant, FilterSetup setup) => kind switch
    {
        FilterKind.Gaussian => new GaussianFilter(setup),
        FilterKind.DensityAssisted => new DensityAssistedFilter(setup),
        FilterKind.CostReference => variant switch
        {
            CostVariant.TypeOne => new KernelFilter(setup),
            CostVariant.TypeTwo => new NoiseLearningFilter(setup),
            _ => new RiskFilter(setup, variant == CostVariant.Sorted),
        },
        _ => new AuxiliaryFilter(setup),
    };

    public override bool TryVisitFilter(ConfigVisitor io, LeaderConfig config)
    {
        FilterKind kind = config.Filter;
        if (kind < FilterKind.Auxiliary || kind > FilterKind.LiuWest)
        {
            return false;
        }

        Neighbourhood known = config.Neighbourhood;
        FilterSetup setup = Setup ??= new FilterSetup(known.Sensors, config.Motion, config.Particles);
        io.Require(config.Protocol.Has(Ability.AlternativeFilters));
        for (int i = 0; i < setup.GainSpreads.Length; i++)
        {
            int max = config.Protocol.Has(Ability.GatewayAloneFilters) ? Units.Fastest : 0;
            setup.GainSpreads[i] = io.Int(setup.GainSpreads[i], 0, max);
        }

        if (kind == FilterKind.CostReference)
        {
            Variant = (CostVariant)io.Choice((int)Variant, (int)CostVariant.TypeTwo);
            setup.ForgettingQ8 = io.Int(setup.ForgettingQ8, 0, 256);
            setup.IsCostAbsolute = io.Flag(setup.IsCostAbsolute);
        }
        else if (kind >= FilterKind.DensityAssisted)
        {
            // The gateway's clock is the network's, so a sensor on its board has no offset.
            io.Require(config.Protocol.Has(Ability.CentralFilters) && known.Sensors.Count <= MaxOffsetSensors);
            setup.HasOffset = new bool[known.Sensors.Count];
            for (int i = 0; i < setup.HasOffset.Length; i++)
            {
                setup.HasOffset[i] = known.SensorAddress[i] != known.LeaderAddress[known.Self];
            }
        }

        return true;
    }

    public override ParticleFilter? CreateFilter(LeaderConfig config, int maxReadings)
    {
        if (Setup == null)
        {
            return base.CreateFilter(config, maxReadings);
        }

        Setup.MaxReadings = maxReadings;
        Setup.Seed = config.Seed;
        return Create(config.Filter, Variant, Setup);
    }
}
