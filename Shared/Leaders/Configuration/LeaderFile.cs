using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>
/// The sections of a configuration that only leaders read. The result may be used only if the reader has no fault.
/// </summary>
internal sealed class LeaderFile
{
    public readonly LeaderConfig Config;

    private const int MaxModels = 16;

    /// <param name="reader">The reader that gave <paramref name="mote"/>.</param>
    /// <param name="mote">The same file's <see cref="MoteFile.Mote"/>.</param>
    /// <param name="extensions">Those that the image carries. A file that needs another is refused as too new.</param>
    public LeaderFile(ConfigReader reader, MoteConfig mote, Extension[]? extensions = null)
    {
        Config = Visit(reader, mote, null, new SensorModelConfig[0], new MotionConfig(), extensions ?? new Extension[0]);
        reader.Close();
    }

    /// <summary>Writes <paramref name="config"/> with its models, or, if it is null, reads a new one.</summary>
    public static LeaderConfig Visit(
        ConfigVisitor io, MoteConfig mote, LeaderConfig? config, SensorModelConfig[] models, MotionConfig motion,
        Extension[] extensions)
    {
        io.Open(ConfigSection.Models);
        var visited = new SensorModelConfig[io.Count(models.Length, 1, MaxModels, 3)];
        for (int i = 0; i < visited.Length; i++)
        {
            visited[i] = config == null ? new SensorModelConfig() : models[i];
            visited[i].Visit(io);
        }

        Neighbourhood known = VisitNeighbourhood(io, config?.Neighbourhood, visited, mote);
        motion.Visit(io);
        config ??= new LeaderConfig(known, motion.Create());
        config.Visit(io, extensions);
        io.Require(config.Protocol.Has(Ability.SendsVectors) || mote.Timetable.VectorSteps == 1);
        RequireRoutes(io, config, mote.Timetable);
        if (io.TryOpen(ConfigSection.Start, config.Start != null))
        {
            VisitStart(io, config.Start ??= new Gaussian());
        }

        config.Exchange.Visit(io);
        config.Mixture.Visit(io);
        if (io.TryOpen(ConfigSection.Filter, config.Filter != FilterKind.Standard))
        {
            config.Filter = (FilterKind)io.Choice((int)config.Filter);
            for (int i = 0; config.Extension == null && i < extensions.Length; i++)
            {
                config.Extension = extensions[i].TryVisitFilter(io, config) ? extensions[i] : null;
            }

            io.Support(config.Extension != null || config.Filter == FilterKind.Standard);
        }

        config.ProtocolExtension?.VisitProtocol(io, config, mote);
        return config;
    }

    private static Neighbourhood VisitNeighbourhood(
        ConfigVisitor io, Neighbourhood? known, SensorModelConfig[] models, MoteConfig mote)
    {
        // Sensors are alike if every height, gain and model is 0. The table then shares one array, and the file omits them.
        io.Open(ConfigSection.Neighbourhood);
        bool areAlike = io.Flag(known != null && known.Sensors.Gain == known.Sensors.Height);
        int sensors = io.Count(known == null ? 0 : known.Sensors.Count, 0, MoteFile.MaxAddress, 4);
        int leaders = io.Count(known == null ? 0 : known.LeaderAddress.Length, 1, MoteFile.MaxAddress, 4);
        if (known == null)
        {
            known = new Neighbourhood(new SensorTable(new SensorModel[models.Length], sensors, areAlike), leaders);
            for (int i = 0; io.Fault == ConfigFault.None && i < models.Length; i++)
            {
                known.Sensors.Models[i] = models[i].Create();
                known.Quantum[i] = models[i].Quantum;
            }
        }

        known.RadioRange = io.Int(known.RadioRange, 1, SensorModel.Far + 2);
        known.SensorReach = io.Int(known.SensorReach, 0, SensorModel.Far);
        known.ClusterRadius = io.Int(known.ClusterRadius, 0, SensorModel.Far);
        for (int i = 0; i < leaders; i++)
        {
            VisitRising(io, known.LeaderAddress, i, 1, MoteFile.MaxAddress);
            VisitRising(io, known.LeaderX, i, 0, Units.Span);
            known.LeaderY[i] = io.Int(known.LeaderY[i], 0, Units.Span);
            known.LeaderHops[i] = io.Int(known.LeaderHops[i], 0, mote.Timetable.MaxHops);
        }

        known.Self = Neighbourhood.Find(known.LeaderAddress, mote.Address);
        io.Require(known.Self >= 0 && (known.LeaderHops[known.Self] == 0) == (mote.Time.Depth == 0));
        io.Require(!areAlike || sensors == 0 || models[0].Kind != ModelKind.Amplitude);
        SensorTable table = known.Sensors;
        for (int i = 0; i < sensors; i++)
        {
            VisitRising(io, known.SensorAddress, i, 1, MoteFile.MaxAddress);
            VisitRising(io, table.X, i, 0, Units.Span);
            table.Y[i] = io.Int(table.Y[i], 0, Units.Span);
            known.SensorLeader[i] = io.Int(known.SensorLeader[i], 0, leaders - 1);
            if (!areAlike)
            {
                table.Height[i] = io.Int(table.Height[i], 0, Units.Span);
                table.Model[i] = io.Int(table.Model[i], 0, models.Length - 1);
                table.Gain[i] = models[table.Model[i]].VisitGain(io, table.Gain[i]);
            }
        }

        return known;
    }

    /// <summary>A leader must know its way to the gateway, and a gateway that routes schedules its way to each leader.</summary>
    private static void RequireRoutes(ConfigVisitor io, LeaderConfig config, Timetable time)
    {
        Neighbourhood known = config.Neighbourhood;
        bool routes = config.Protocol.Has(Ability.RoutesSchedules);
        io.Require(!routes || time.MaxHops <= RouteMessage.MaxHops);
        for (int i = 0; io.Fault == ConfigFault.None && i < known.LeaderHops.Length; i++)
        {
            bool isRouted = i == known.Self || (routes && known.LeaderHops[known.Self] == 0);
            io.Require(!isRouted || (known.LeaderHops[i] == 0 ? i == known.Self : known.Upstream(i, -1) >= 0));
        }
    }

    /// <summary>A sorted column is stored as differences, which are short and cannot be out of order.</summary>
    private static void VisitRising(ConfigVisitor io, int[] column, int row, int minRise, int max)
    {
        int last = row == 0 ? 0 : column[row - 1];
        column[row] = last + io.Int(column[row] - last, row == 0 ? 0 : minRise, max - last);
    }

    /// <summary>The mean and standard deviation of x and y, and then of the velocity's two components.</summary>
    private static void VisitStart(ConfigVisitor io, Gaussian start)
    {
        for (int i = 0; i < Gaussian.Size; i++)
        {
            int diagonal = i * (Gaussian.Size + 1);
            start.Mean[i] = io.Int(start.Mean[i], i < 2 ? 0 : -Units.Fastest, i < 2 ? Units.Span : Units.Fastest);
            start.Factor[diagonal] = io.Int(start.Factor[diagonal], i < 2 ? Units.Finest : 0, Units.Span);
        }
    }
}
