using NanoMote.Deployments;

namespace NanoMote.HostTests.Campaign;

/// <summary>
/// Draws a field, from a table top to a plain, and the faults that befall it in the first part of its run. The tests keep seeds
/// that once found a fault, so the order and the ranges of the draws must stay.
/// </summary>
internal sealed class DrawnField(Random random)
{
    public const int Steps = 150;
    public const int FaultSteps = 60;

    private static readonly string[] _protocols = ["central", "parallel", "leader", "mixture", "closest"];

    public Deployment Calm()
    {
        int side = random.Next(1, 5);
        double spacingM = Math.Exp(random.Between(Math.Log(0.5), Math.Log(1000)));
        int perLeader = random.Pick(2, 3);
        double cellM = spacingM * perLeader;
        double stepS = random.Pick(0.25, 0.5, 1, 4);
        double speed = spacingM * random.Between(0.01, 0.05) / stepS;
        int vector = random.Pick(1, 2, 5, 8, 16);
        return new()
        {
            Format = Deployment.CurrentFormat,
            Area = new(0, 0, side * cellM, side * cellM),
            StepS = stepS,
            Protocol = random.Pick(_protocols),
            Target = new()
            {
                Motion = random.Pick<MotionSpec>(
                    new ConstantVelocitySpec(speed, 10 * stepS), new TurnsSpec(speed), new RandomWalkSpec(speed)),
            },
            Models = Enumerable.Range(0, random.Pick(1, 1, 2)).ToDictionary(i => $"m{i}", i => Model(spacingM, i > 0)),
            SensorLayout = new GridLayout(side * perLeader, side * perLeader, spacingM / 4),
            LeaderLayout = new GridLayout(side, side),
            Filter = new()
            {
                Particles = random.Pick(32, 64, 100),
                ActiveSensors = random.Pick(4, 6, 8, 12),
                LostAfterS = 5 * stepS,
                WatchEveryS = 2 * stepS,
            },
            Exchange = new()
            {
                VectorSteps = vector,
                Bins = random.Pick(2, 4, 8, 32),
                Quantizer = random.Pick("histogram", "lloyd-max"),
                WidestBin = random.Pick(0.1, 1, 2),
                Batch = random.Pick(true, false),
            },
            Mixture = new()
            {
                Components = random.Next(1, 5),
                Proposal = random.Pick("gm-0", "gm-1", "gm-2"),
                PassParticles = random.Next(5) == 0,
            },
            Radio = new() { RangeM = cellM * random.Pick(1.5, 2.1, 10) },
            Simulation = new() { Steps = Steps, Outliers = random.Pick(0, 0, 0.02) },
        };
    }

    /// <summary>
    /// Outages and partitions are over by <see cref="FaultSteps"/>. The radio's faults stay, at a level that can be lived with.
    /// </summary>
    public Deployment Troubled(Deployment calm)
    {
        int leaders = calm.LeaderLayout is GridLayout grid ? grid.Columns * grid.Rows : 1;
        double third = FaultSteps * calm.StepS / 3;
        return calm with
        {
            Radio = calm.Radio with { Loss = random.Pick(0, 0.05, 0.2) },
            Faults = calm.Faults with
            {
                Duplicates = random.Pick(0, 0.1),
                Reordering = random.Pick(0, 0.1),
                Collisions = random.Pick(true, false),
                DriftPpm = random.Pick(0, 50),
                Outages = [.. Enumerable.Range(0, random.Next(5)).Select(_ =>
                    new OutageSpec(
                        random.Pick($"leader{random.Next(1, leaders + 1)}", $"s{random.Next(1, 5)}"),
                        random.Between(0, 2 * third))
                    {
                        ForS = random.Between(0, third),
                    })],
                Partitions = [.. Enumerable.Range(0, random.Next(2)).Select(_ =>
                    new PartitionSpec(random.Between(0, third))
                    {
                        ForS = random.Between(0, 2 * third),
                        Area = calm.Area with { MaxX = calm.Area.MaxX * random.Between(0.4, 0.7) },
                    })],
            },
        };
    }

    private SensorModelSpec Model(double spacingM, bool mayBeBinary) => random.Next(mayBeBinary ? 4 : 3) switch
    {
        0 => new RangeSpec(spacingM * random.Pick(0.003, 0.03)) { Proportional = random.Pick(0, 0.1) },
        1 => new RssSpec(-50, random.Between(1.5, 4), random.Pick(0.3, 2)),
        2 => new AmplitudeSpec(100 * spacingM, random.Pick(0.3, 3)),
        _ => new BinarySpec(spacingM) { EdgeM = spacingM / 10 },
    };
}
