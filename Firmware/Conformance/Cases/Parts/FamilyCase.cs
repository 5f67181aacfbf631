using NanoMote.AlternativeFilters;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>
/// A filter of the family, built from a configuration as a gateway builds it. It finds and follows a target whose power it does
/// not know, through every kind of sensor. One range sensor's clock is early, for the filters that look for that.
/// </summary>
internal sealed class FamilyCase : Case
{
    public const int Count = 9;

    private const int Steps = 40;
    private const int MaxReadings = 14;
    private const int Metre = Terrain.Metre;
    private const int EarlySensor = 0;
    private const int EarlyMs = 800;
    private const int PowerDb = 4;

    // The models and sensors that follow the terrain's own, in the order of their kinds.
    private const int Bearing = 0;
    private const int Speed = 1;
    private const int Position = 2;
    private const int Extras = 3;
    private const int TerrainModels = (int)Sensing.Mixed;

    private readonly Terrain _terrain = new(Sensing.Mixed);
    private readonly SensorTable _sensors;
    private readonly Tracker _tracker;
    private readonly ReadingSet _readings;
    private readonly FilterKind _kind;
    private readonly bool _wasRead;
    private int _good;

    public FamilyCase(int number)
        : base("family/" + NameOf(number))
    {
        const int FirstCost = (int)FilterKind.CostReference;
        _kind = (FilterKind)(number <= FirstCost ? number : number <= FirstCost + 3 ? FirstCost : number - 3);
        AlternativeFiltersExtension extension = new();
        ConfigReader reader = new(Section(number - FirstCost));
        reader.Open(ConfigSection.Filter);

        var models = new SensorModel[TerrainModels + Extras];
        System.Array.Copy(_terrain.Sensors.Models, models, TerrainModels);
        for (int i = TerrainModels; i < models.Length; i++)
        {
            SensorModelConfig model = new();
            model.Visit(reader);
            models[i] = model.Create();
        }

        _sensors = Place(models);
        Neighbourhood known = new(_sensors, 1);
        for (int i = 0; i < _sensors.Count; i++)
        {
            known.SensorAddress[i] = i == EarlySensor ? 1 : 0;
        }

        LeaderConfig config =
            new(known, Models.Of(Motion.Velocity)) { Particles = 96, CoastLimitSteps = 3, Seed = 5, Extension = extension };
        config.Filter = _kind;
        Terrain.Enclose(config.Area);
        _wasRead = extension.TryVisitFilter(reader, config) == (_kind != FilterKind.Standard)
            && reader.Fault == ConfigFault.None && extension.CreateGateway(null!) == null
            && IsPlain() == (_kind == FilterKind.Standard);
        _tracker = config.CreateTracker(MaxReadings);
        _readings = new ReadingSet(MaxReadings, models[0]);
    }

    public override void Run()
    {
        for (int step = 1; step <= Steps; step++)
        {
            _readings.Clear();
            Sense(step * Terrain.StepMs);
            _tracker.Step(_readings);
            Add((int)_tracker.State);
            Add(_tracker.Estimate);
            _good += _tracker.State == TrackState.Tracking && _terrain.IsNear(_tracker.Estimate) ? 1 : 0;
        }

        Add(_tracker.Filter.Cloud.X);
        Add(_tracker.Filter.Cloud.V);
        Add(_sensors.Models[TerrainModels].Expect(_readings.Items[0], Metre));
    }

    protected override void Check()
    {
        Expect(_wasRead, "the settings to be read");
        Expect(4 * _good > 3 * Steps, "to find and follow the target");
        if (_tracker.Filter is FamilyFilter { Unknowns: var unknowns })
        {
            // The prior's spread is the true power, so the estimate should be 1.
            Expect(Fixed.Abs(unknowns.Gains[(int)Sensing.Rss]!.Mean - Unknown.OneQ16) < Unknown.OneQ16 / 2, "to find the power");
            Expect(_kind < FilterKind.DensityAssisted || unknowns.Offsets[EarlySensor]!.Mean > Unknown.OneQ16 / 2,
                "to find the offset");
        }
    }

    private static string NameOf(int number) => number switch
    {
        0 => "standard",
        1 => "auxiliary",
        2 => "gaussian",
        3 => "cost-reference",
        4 => "cost-reference-sorted",
        5 => "cost-reference-1",
        6 => "cost-reference-2",
        7 => "density-assisted",
        _ => "liu-west",
    };

    /// <summary>A file of one section: three sensor models, the gains, and a cost's settings.</summary>
    private static byte[] Section(int variant)
    {
        int[] values =
        {
            (int)ModelKind.Bearing, 1, 1 << 12, Trig.Radian / 20,
            (int)ModelKind.Speed, 1, 1 << 12, Metre / 2,
            (int)ModelKind.Position, 1, 1 << 12, Metre, Trig.Turn / 4,
            0, PowerDb << 8, 1 << 12, Metre, 0, 0, 0,
            variant & 3, 128, variant & 1,
        };
        return SectionWriter.Of(ConfigSection.Filter, values);
    }

    /// <summary>Whether a plain image takes a whole configuration that names this filter.</summary>
    private bool IsPlain()
    {
        ConfigReader reader = new(SectionWriter.Append(FrozenConfiguration.Bytes(), ConfigSection.Filter, new[] { (int)_kind }));
        return new LeaderFile(reader, new MoteFile(reader).Mote!).Config.Extension == null && reader.Fault == ConfigFault.None;
    }

    /// <summary>The terrain's sensors, and one of each further kind in the corner.</summary>
    private SensorTable Place(SensorModel[] models)
    {
        SensorTable own = _terrain.Sensors;
        SensorTable sensors = new(models, Terrain.Count + Extras);
        for (int i = 0; i < sensors.Count; i++)
        {
            sensors.Model[i] = i < own.Count ? own.Model[i] : TerrainModels + i - own.Count;
        }

        System.Array.Copy(own.X, sensors.X, own.Count);
        System.Array.Copy(own.Y, sensors.Y, own.Count);
        System.Array.Copy(own.Height, sensors.Height, own.Count);
        System.Array.Copy(own.Gain, sensors.Gain, own.Count);
        return sensors;
    }

    private void Sense(long endMs)
    {
        Terrain terrain = _terrain;
        for (int sensor = 0; sensor < Terrain.Count; sensor++)
        {
            terrain.MoveTo(sensor == EarlySensor && _kind >= FilterKind.DensityAssisted ? endMs - EarlyMs : endMs);

            // One range is heard from afar, where it is a straight line across the cloud.
            if (sensor == EarlySensor || terrain.DistanceFrom(sensor) <= Terrain.Earshot)
            {
                bool isLouder = _sensors.Model[sensor] == (int)Sensing.Rss && _kind != FilterKind.Standard;
                _readings.Offer(_sensors, sensor, terrain.Read(sensor) + (isLouder ? PowerDb << 8 : 0), 0);
            }
        }

        terrain.MoveTo(endMs - Terrain.StepMs);
        int fromX = terrain.X, fromY = terrain.Y;
        terrain.MoveTo(endMs);
        _readings.Offer(_sensors, Terrain.Count + Bearing, Trig.Atan2(terrain.Y, terrain.X), 0);
        _readings.Offer(_sensors, Terrain.Count + Speed, (int)Fixed.Hypot(terrain.X - fromX, terrain.Y - fromY, 0), 0);
        _readings.Offer(_sensors, Terrain.Count + Position, terrain.Y, 0);
    }
}
