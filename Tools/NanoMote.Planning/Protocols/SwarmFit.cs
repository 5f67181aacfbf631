using System.Diagnostics;
using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Motes;
using NanoMote.Swarm;

namespace NanoMote.Planning;

/// <summary>Fits <c>swarm</c> to a field, from its motes' spacing, its sensor and its target. Lengths are metres.</summary>
internal sealed class SwarmFit
{
    private const int ReadingBytes = FrameHeader.Bytes + 5 + FrameHeader.TagBytes;

    // Roughly the instructions that a particle takes over a reading.
    private const int ReadingIl = 600;

    // The part of a step that is for readings. Weights take the rest, but for the guards and the call.
    private const double ReadingsShare = 0.65;

    // The guards and the call leave too little of a shorter step.
    private const double MinStepS = 0.9;

    // With fewer motes in a sensor's radius, a step's readings cannot tell one mote's position from the next.
    private const double MinRadiusSpacings = 2;

    // The least standard deviation of a step, in spacings, at which weight still reaches a neighbour.
    private const double GrainSpacings = 0.7;

    // The chance of a turn is kept above the target's own, since a heading is learnt only from positions a mote apart.
    private const double MinTurn = 0.05;

    private readonly Deployment _deployment;
    private readonly BinarySpec _sensor;
    private readonly int _motes;
    private readonly double _spacing;
    private readonly double _edge;
    private readonly double _stride;
    private readonly double _scatter;
    private readonly double _turn;
    private readonly double _fastest;

    /// <param name="deployment">Its one model must be binary.</param>
    public SwarmFit(Deployment deployment)
    {
        (_deployment, _sensor) = (deployment, (BinarySpec)deployment.Models.Values.Single());
        _motes = (int)(deployment.Sensors?.Count ?? deployment.SensorLayout!.MoteCount());
        _spacing = Math.Sqrt(deployment.Area.Width * deployment.Area.Height / _motes);

        // A ramp from one side of the edge to the other, blurred by the ground that a mote stands for.
        _edge = Math.Sqrt(3) * double.Hypot(_sensor.EdgeM, _spacing / Math.Sqrt(12));
        double stepS = deployment.StepS;
        (_stride, double sigma, double headingVariance, _fastest) = deployment.Target.Motion switch
        {
            TurnsSpec motion => (
                motion.SpeedMps * stepS, 0.25 * motion.SpeedMps * stepS,
                ((1 - motion.KeepStraight) * motion.TurnRad * motion.TurnRad) + Math.Pow(motion.HeadingSigmaRad, 2),
                1.25 * motion.SpeedMps * stepS),
            ConstantVelocitySpec motion => (
                0.9 * motion.SpeedMps * stepS, 0.5 * motion.SpeedMps * stepS, 2 * stepS / motion.MemoryS,
                2 * motion.SpeedMps * stepS),
            RandomWalkSpec motion => (0, motion.MaxSpeedMps * stepS / 2, 0.0, motion.MaxSpeedMps * stepS),
            _ => throw new UnreachableException(),
        };
        _scatter = Math.Sqrt(12) * double.Hypot(GrainSpacings * _spacing, sigma);
        _turn = Math.Clamp(headingVariance / 2 / Math.Pow(Math.Tau / SwarmConfig.Headings, 2), MinTurn, 0.33);
    }

    private double MinRadius => _scatter + _stride;

    private double MaxRadius => 2 * MinRadius;

    /// <summary>No mote further than this from a call's centre sends.</summary>
    private double Reach => _sensor.RadiusM + _edge + MaxRadius;

    /// <summary>Why the motes are too sparse or the step too short, for a protocol so named; null if neither.</summary>
    public Fault? Objection(string name)
    {
        if (_sensor.RadiusM < MinRadiusSpacings * _spacing)
        {
            double needed = Math.Ceiling(_motes * Math.Pow(MinRadiusSpacings * _spacing / _sensor.RadiusM, 2));
            return new(
                _deployment.Sensors is null ? "sensor_layout" : "sensors",
                $"{_motes} sensors stand {_spacing:G3} m apart, too far for {name} with a radius of {_sensor.RadiusM:G3} m. "
                + $"Use at least {needed:0}, or shrink the area.");
        }

        // The air is kept half free, and a particle must keep up with what it hears.
        double frames = Math.Min(_motes, Math.PI * Math.Pow(Reach / _spacing, 2));
        double eachUs = Math.Max(
            2 * Airtime.Us(ReadingBytes), ReadingIl * BoardProfile.Of(_deployment).MicrosecondsPerInstruction);
        double minS = Math.Max(frames * eachUs / 1e6 / ReadingsShare, MinStepS + (20 * _deployment.Radio.DelayS));
        return _deployment.StepS >= minS ? null : new(
            "step_s",
            $"{_deployment.StepS} s is too short for {name}, in which up to {frames:0} motes send in a step. Raise it to "
            + $"{Math.Ceiling(minS * 10) / 10:0.#} or more, or use fewer motes or a slower target.");
    }

    /// <summary>Shares out the step, and gives each mote's settings.</summary>
    public Func<Node, SwarmExtension> Extensions(NetworkPlan plan)
    {
        Timetable time = plan.Timetable;
        time.FilterMs = time.ScheduleMs - (2 * time.ListenMs);
        int spanMs = time.FilterMs - time.GatherMs - (2 * time.ListenMs);
        int readingsMs = Math.Min((int)(ReadingsShare * time.StepMs), spanMs * 4 / 5);
        int Cells(double metres, int min = 0, int max = SwarmConfig.MaxCell) =>
            Math.Clamp(plan.Scale.Length(metres) >> SwarmConfig.CellShift, min, max);

        int inner = Cells(_sensor.RadiusM - _edge, 0, SwarmConfig.MaxCell - 1);
        double detection = Math.Clamp(_sensor.Detection, 0.001, 0.999);
        double falseAlarm = Math.Clamp(_sensor.FalseAlarm, 0.001, 0.999);
        int addresses = Addresses(plan.Field.Nodes);
        return node => new() { Config = plan.Settings.Fill(ConfigOf(node)) };

        SwarmConfig ConfigOf(Node node) => new()
        {
            X = Cells(node.X - plan.Scale.OriginX),
            Y = Cells(node.Y - plan.Scale.OriginY),
            Share = Share(plan.Field, node),
            Inner = inner,
            Outer = Cells(_sensor.RadiusM + _edge, inner + 1),
            DetectedQ8 = EvidenceQ8(detection / falseAlarm),
            SilentQ8 = -EvidenceQ8((1 - falseAlarm) / (1 - detection)),
            Stride = Cells(_stride),
            Scatter = Cells(_scatter, 1),
            TurnQ8 = (int)Math.Round(_turn * 256),
            Fastest = Cells(_fastest, 1),
            MinRadius = Cells(MinRadius, 1),
            MaxRadius = Cells(MaxRadius, 1),
            ReadingsMs = readingsMs,
            WeightsMs = spanMs - readingsMs,
            Addresses = addresses,
            Gateway = plan.Field.Gateway.Address,
        };
    }

    private int EvidenceQ8(double ratio) =>
        Math.Max((int)Math.Round(256 * Math.Log2(ratio) / (_sensor.Inflation * _sensor.Inflation)), 1);

    /// <summary>The inverse of the motes' density around one, so that a crowd draws no more weight than its ground.</summary>
    private int Share(Field field, Node node)
    {
        double crowd = field.SensorIndex.Within(node.X, node.Y, _scatter)
            .Sum(other => Math.Pow(1 - Math.Pow(other.DistanceTo(node.X, node.Y) / _scatter, 2), 4));
        return Math.Max((int)Math.Round((1 << SwarmConfig.ShareBits) / Math.Max(crowd, 1)), 1);
    }

    /// <summary>The most boards in a strip as wide as the disc that sends, with a margin for rounding.</summary>
    private int Addresses(IReadOnlyList<Node> nodes)
    {
        int max = 1;
        for (int first = 0, last = 0; last < nodes.Count; last++)
        {
            while (nodes[last].X - nodes[first].X > 2.1 * Reach)
            {
                first++;
            }

            max = Math.Max(max, last - first + 1);
        }

        return max;
    }
}
