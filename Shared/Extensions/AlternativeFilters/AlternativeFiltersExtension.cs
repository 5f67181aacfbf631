using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>The value that follows the gains in the section of a cost-reference filter.</summary>
internal enum CostVariant
{
    Original,
    Sorted,
    TypeOne,
    TypeTwo,
}

/// <summary>Gives a leader the filters and the kinds of sensor of this assembly.</summary>
internal sealed class AlternativeFiltersExtension : Extension
{
    /// <summary>Each unknown offset takes an array as long as the cloud.</summary>
    public const int MaxOffsetSensors = 32;

    /// <summary>Below twice the error of <see cref="Trig.Atan2"/>, a bearing would mislead the filter.</summary>
    private const int MinBearingNoise = 20;

    private FilterSetup? _setup;
    private FilterKind _kind;
    private CostVariant _variant;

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

    public override bool TryReadFilter(ConfigReader reader, FilterKind kind, LeaderConfig config)
    {
        if (kind < FilterKind.Auxiliary || kind > FilterKind.LiuWest)
        {
            return false;
        }

        Neighbourhood known = config.Neighbourhood;
        FilterSetup setup = _setup = new FilterSetup(known.Sensors, config.Motion, config.Particles);
        _kind = kind;
        reader.Require(config.Protocol.Has(Ability.AlternativeFilters));
        for (int i = 0; i < setup.GainSpreads.Length; i++)
        {
            setup.GainSpreads[i] = reader.Int(0, config.Protocol.Has(Ability.GatewayAloneFilters) ? Units.Fastest : 0);
        }

        if (kind == FilterKind.CostReference)
        {
            _variant = (CostVariant)reader.Choice((int)CostVariant.TypeTwo);
            setup.ForgettingQ8 = reader.Int(0, 256);
            setup.IsCostAbsolute = reader.Flag();
        }
        else if (kind >= FilterKind.DensityAssisted)
        {
            // The gateway's clock is the network's, so a sensor on its board has no offset.
            reader.Require(config.Protocol.Has(Ability.CentralFilters) && known.Sensors.Count <= MaxOffsetSensors);
            setup.HasOffset = new bool[known.Sensors.Count];
            for (int i = 0; i < setup.HasOffset.Length; i++)
            {
                setup.HasOffset[i] = known.SensorAddress[i] != known.LeaderAddress[known.Self];
            }
        }

        return true;
    }

    public override SensorModel? ReadModel(ConfigReader reader, ModelKind kind, int trustQ12) => kind switch
    {
        ModelKind.Bearing => new BearingSensor(reader.Int(MinBearingNoise, Trig.Turn / 4), trustQ12),
        ModelKind.Speed => new SpeedSensor(reader.Int(Units.Finest, Units.Fastest), trustQ12),
        ModelKind.Position =>
            new PositionSensor(reader.Int(Units.Finest, Units.Fastest), reader.Int(-Trig.Turn, Trig.Turn), trustQ12),
        _ => base.ReadModel(reader, kind, trustQ12),
    };

    public override ParticleFilter? CreateFilter(LeaderConfig config, int maxReadings)
    {
        if (_setup == null)
        {
            return base.CreateFilter(config, maxReadings);
        }

        _setup.MaxReadings = maxReadings;
        _setup.Seed = config.Seed;
        return Create(_kind, _variant, _setup);
    }
}
