using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// The sections of a configuration that only leaders read. The result may be used only if the reader has no fault.
/// </summary>
internal sealed class LeaderFile
{
    public readonly LeaderConfig Config;

    private const int Far = SensorModel.Far;
    private const int MaxModels = 16;
    private const int MinParticles = 8;
    private const int MaxParticles = 4096;
    private const int MaxQ12 = 1 << 12;

    /// <param name="reader">The reader that gave <paramref name="mote"/>.</param>
    /// <param name="mote">The same file's <see cref="MoteFile.Mote"/>.</param>
    /// <param name="extensions">What the image carries beyond a plain leader. A file that needs more is refused as too new.</param>
    public LeaderFile(ConfigReader reader, MoteConfig mote, Extension[]? extensions = null)
    {
        extensions ??= new Extension[0];
        LeaderConfig config = Config = new LeaderConfig(ReadNeighbourhood(reader, mote, extensions), ReadMotion(reader));
        reader.Open(ConfigSection.Leader);
        config.Protocol = (ProtocolKind)reader.Choice(int.MaxValue);
        config.ProtocolExtension = FindProtocol(reader, config.Protocol, extensions);
        config.Particles = reader.Int(MinParticles, MaxParticles);
        config.CoastLimitSteps = reader.Int(1, 1 << 20);
        config.Seed = reader.Int(int.MinValue, int.MaxValue);
        config.GatewayX = reader.Int(0, Units.Span);
        config.GatewayY = reader.Int(0, Units.Span);
        config.GatewayReach = reader.Int(0, Far);
        config.Area.MinX = reader.Int(0, Units.Span);
        config.Area.MinY = reader.Int(0, Units.Span);
        config.Area.MaxX = reader.Int(config.Area.MinX, Units.Span);
        config.Area.MaxY = reader.Int(config.Area.MinY, Units.Span);
        config.ForwardsReadings = reader.Flag();
        config.CheckpointSteps = reader.Int(0, 1 << 23);
        config.FieldDigest = reader.Int(int.MinValue, int.MaxValue);
        reader.Require(config.Protocol.Has(Ability.SendsVectors) || mote.Timetable.VectorSteps == 1);
        reader.Require(!config.Protocol.Has(Ability.RoutesSchedules) || mote.Timetable.MaxHops <= RouteMessage.MaxHops);
        RequireRoutes(reader, config);
        config.Start = reader.TryOpen(ConfigSection.Start) ? ReadStart(reader) : null;

        reader.Open(ConfigSection.Exchange);
        config.Exchange.Bins = reader.Int(2, 32);
        config.Exchange.LloydMax = reader.Flag();
        config.Exchange.WidestBinQ8 = reader.Int(16, 1000 << 8);
        config.Exchange.IsBatched = reader.Flag();

        reader.Open(ConfigSection.Mixture);
        config.Mixture.Components = reader.Int(1, 4);
        config.Mixture.Proposal = (Proposal)reader.Choice((int)Proposal.LookAhead);
        config.Mixture.Kernels = reader.Int(MinParticles, MaxParticles);
        config.Mixture.Proximity = reader.Int(0, Far);
        config.Mixture.PassesParticles = reader.Flag();
        config.Extension = reader.TryOpen(ConfigSection.Filter) ? ReadFilter(reader, config, extensions) : null;
        config.ProtocolExtension?.ReadProtocol(reader, config, mote);
        reader.Close();
    }

    private static IProtocolExtension? FindProtocol(ConfigReader reader, ProtocolKind kind, Extension[] extensions)
    {
        for (int i = 0; i < extensions.Length; i++)
        {
            if (extensions[i] is IProtocolExtension extension && extension.Runs(kind))
            {
                return extension;
            }
        }

        reader.Support(kind.Has(Ability.BuiltIn));
        return null;
    }

    private static Extension? ReadFilter(ConfigReader reader, LeaderConfig config, Extension[] extensions)
    {
        FilterKind kind = (FilterKind)reader.Choice(int.MaxValue);
        for (int i = 0; i < extensions.Length; i++)
        {
            if (extensions[i].TryReadFilter(reader, kind, config))
            {
                return extensions[i];
            }
        }

        reader.Support(kind == FilterKind.Standard);
        return null;
    }

    private static MotionModel ReadMotion(ConfigReader reader)
    {
        reader.Open(ConfigSection.Motion);
        MotionKind kind = (MotionKind)reader.Choice((int)MotionKind.RandomWalk);
        int pace = reader.Int(Units.Finest / 2, Units.Fastest);
        return kind switch
        {
            MotionKind.ConstantVelocity => new ConstantVelocityMotion(pace, reader.Int(1, 32 << 24)),
            MotionKind.Turns => new JumpMarkovMotion(
                pace, reader.Int(0, Trig.Turn), reader.Int(0, Trig.Turn),
                reader.Int(0, 256), reader.Int(0, 256), reader.Int(0, 256)),
            _ => new RandomWalkMotion(pace),
        };
    }

    private static SensorModel ReadModel(ConfigReader reader, ModelKind kind, Extension[] extensions)
    {
        int trustQ12 = reader.Int(1, MaxQ12);
        for (int i = 0; i < extensions.Length; i++)
        {
            if (extensions[i].ReadModel(reader, kind, trustQ12) is { } model)
            {
                return model;
            }
        }

        reader.Support(kind <= ModelKind.Binary);
        return kind switch
        {
            ModelKind.Range => new RangeSensor(
                reader.Int(1 << 18, 1 << 22), reader.Int(Units.Finest, Far), reader.Int(0, 2 << 16), trustQ12),
            ModelKind.Rss => new RssSensor(
                reader.Int(Units.Finest, Far), reader.Int(-Units.Span, Units.Span), reader.Int(1 << 11, 1 << 25),
                reader.Int(4, 100 << 8), trustQ12),
            ModelKind.Amplitude => new AmplitudeSensor(
                reader.Int(Units.Finest, Far), reader.Long(0, AmplitudeSensor.MaxStrength), trustQ12),
            _ => new BinarySensor(
                reader.Int(Units.Finest, Far), reader.Int(Units.Finest, Far),
                reader.Int(64, 65472), reader.Int(64, 65472), trustQ12),
        };
    }

    private static int ReadGain(ConfigReader reader, ModelKind kind) => kind switch
    {
        ModelKind.Rss => reader.Int(-1000 << 8, 1000 << 8),
        ModelKind.Amplitude => reader.Int(1, 1 << 20),
        _ => reader.Int(-Far, Far),
    };

    private static Neighbourhood ReadNeighbourhood(ConfigReader reader, MoteConfig mote, Extension[] extensions)
    {
        reader.Open(ConfigSection.Models);
        SensorModel[] models = new SensorModel[reader.Count(1, MaxModels, 3)];
        int[] kinds = new int[models.Length];
        int[] quanta = new int[models.Length];
        for (int i = 0; i < models.Length; i++)
        {
            kinds[i] = reader.Choice(int.MaxValue);
            quanta[i] = reader.Int(1, Sample.MaxValue);
            models[i] = ReadModel(reader, (ModelKind)kinds[i], extensions);
        }

        reader.Open(ConfigSection.Neighbourhood);
        bool areAlike = reader.Flag();
        SensorTable table = new(models, reader.Count(0, MoteFile.MaxAddress, 4), areAlike);
        Neighbourhood known = new(table, reader.Count(1, MoteFile.MaxAddress, 4));
        System.Array.Copy(quanta, known.Quantum, quanta.Length);
        known.RadioRange = reader.Int(1, Far + 2);
        known.SensorReach = reader.Int(0, Far);
        known.ClusterRadius = reader.Int(0, Far);
        ReadLeaders(reader, known, mote);
        reader.Require(!areAlike || table.Count == 0 || kinds[0] != (int)ModelKind.Amplitude);
        for (int i = 0; i < table.Count; i++)
        {
            ReadRising(reader, known.SensorAddress, i, 1, MoteFile.MaxAddress);
            ReadRising(reader, table.X, i, 0, Units.Span);
            table.Y[i] = reader.Int(0, Units.Span);
            known.SensorLeader[i] = reader.Int(0, known.LeaderAddress.Length - 1);
            if (!areAlike)
            {
                table.Height[i] = reader.Int(0, Units.Span);
                table.Model[i] = reader.Int(0, models.Length - 1);
                table.Gain[i] = ReadGain(reader, (ModelKind)kinds[table.Model[i]]);
            }
        }

        return known;
    }

    private static void ReadLeaders(ConfigReader reader, Neighbourhood known, MoteConfig mote)
    {
        for (int i = 0; i < known.LeaderAddress.Length; i++)
        {
            ReadRising(reader, known.LeaderAddress, i, 1, MoteFile.MaxAddress);
            ReadRising(reader, known.LeaderX, i, 0, Units.Span);
            known.LeaderY[i] = reader.Int(0, Units.Span);
            known.LeaderHops[i] = reader.Int(0, mote.Timetable.MaxHops);
        }

        known.Self = Neighbourhood.Find(known.LeaderAddress, mote.Address);
        reader.Require(known.Self >= 0 && (known.LeaderHops[known.Self] == 0) == (mote.Time.Depth == 0));
    }

    /// <summary>A leader must know its way to the gateway, and a central gateway every leader's.</summary>
    private static void RequireRoutes(ConfigReader reader, LeaderConfig config)
    {
        Neighbourhood known = config.Neighbourhood;
        bool routesAll = config.Protocol.Has(Ability.RoutesSchedules);
        for (int i = 0; reader.Fault == ConfigFault.None && i < known.LeaderHops.Length; i++)
        {
            bool isRouted = i == known.Self || (routesAll && known.LeaderHops[known.Self] == 0);
            reader.Require(!isRouted || (known.LeaderHops[i] == 0 ? i == known.Self : known.Upstream(i, -1) >= 0));
        }
    }

    /// <summary>A sorted column is stored as differences, which are short and cannot be out of order.</summary>
    private static void ReadRising(ConfigReader reader, int[] column, int row, int minRise, int max)
    {
        int last = row == 0 ? 0 : column[row - 1];
        column[row] = last + reader.Int(row == 0 ? 0 : minRise, max - last);
    }

    private static Gaussian ReadStart(ConfigReader reader)
    {
        Gaussian belief = new();
        for (int i = 0; i < Gaussian.Size; i++)
        {
            belief.Mean[i] = i < 2 ? reader.Int(0, Units.Span) : reader.Int(-Units.Fastest, Units.Fastest);
            belief.Factor[i * (Gaussian.Size + 1)] = reader.Int(i < 2 ? Units.Finest : 0, Units.Span);
        }

        return belief;
    }
}
