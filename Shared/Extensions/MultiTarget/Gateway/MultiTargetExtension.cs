using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.MultiTarget;

/// <summary>Gives the gateway of <c>central</c> the filter <c>several</c>.</summary>
internal sealed class MultiTargetExtension : Extension
{
    public readonly MultiTargetConfig Config = new();

    public override bool TryReadFilter(ConfigReader reader, FilterKind kind, LeaderConfig config)
    {
        if (kind != FilterKind.Several)
        {
            return false;
        }

        Config.Most = reader.Int(1, MultiTargetConfig.MaxTargets);
        Config.NearField = reader.Int(Units.Finest, SensorModel.Far);
        Config.NearPower = reader.Int(-Units.Span, Units.Span);
        Config.ExponentQ12 = reader.Int(1 << 8, 10 << 12);
        Config.NoiseQ16 = reader.Int(1 << 8, 24 << 16);
        Config.FloorQ16 = reader.Int(MultiTargetConfig.NoFloorQ16, 0);
        Config.PowerSpreadQ20 = reader.Int(0, 8 << 20);
        Config.PowerDriftQ20 = reader.Int(0, 4 << 20);
        Config.Speed = reader.Int(Units.Finest / 2, Units.Fastest);
        Config.KeepQ16 = reader.Int(0, 1 << 16);
        reader.Require(config.Protocol.Has(Ability.CentralFilters) && config.Neighbourhood.Sensors.Count != 0);
        return true;
    }

    public override Protocol CreateGateway(ProtocolContext context) => new MultiTargetGateway(context, Config);
}
