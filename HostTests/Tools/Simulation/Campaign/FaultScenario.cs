using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Campaign;

/// <summary>
/// One seed of the fault campaign: a drawn field is run calmly, and then with faults and hostile frames. An exception in a mote
/// goes to the caller.
/// </summary>
internal sealed class FaultScenario
{
    private const int JudgedSteps = 40;

    private readonly Random _random;
    private readonly Seeds _seeds;

    public FaultScenario(Family family, int seed)
    {
        _random = new(seed);
        _seeds = new(seed, 0);
        DrawnField draw = new(_random);
        Calm = family == Family.Plain ? draw.Calm() : new DrawnExtension(_random, draw.Calm()).Calm();
        Troubled = draw.Troubled(Calm);
    }

    public Deployment Calm { get; }

    public Deployment Troubled { get; }

    /// <summary>After <see cref="Run"/>: whether the field was tracked in peace. If not, recovery is not judged.</summary>
    public bool IsTrackable { get; private set; }

    /// <summary>After <see cref="Run"/>: whether it was tracked nearly as well when the faults had stopped.</summary>
    public bool HasResumed { get; private set; }

    /// <summary>What went wrong, or null.</summary>
    public string? Run()
    {
        using SimulatedRun twin = new(Calm, _seeds);
        twin.Finish();
        using SimulatedRun run = new(Troubled, _seeds);
        if (Play(run, _random) is { } fault)
        {
            return fault;
        }

        TrackScore calmEnd = End(twin), end = End(run);
        double grainM = GrainM(twin.Network.Plan.Field);
        IsTrackable = calmEnd.TrackingShare >= 0.9 && calmEnd.P95M <= grainM / 2;
        HasResumed = end.TrackingShare > 0.5 && end.MedianM < (3 * calmEnd.MedianM) + (grainM / 2);
        return HasResumed || !IsTrackable
            ? null
            : $"tracking did not resume: {end.TrackingShare:P0} of the last steps, "
                + $"at {end.MedianM:G3} m for {calmEnd.MedianM:G3} m";
    }

    /// <summary>
    /// The spacing of the sensors. But a count may fit any corner of its cluster, and a swarm's sensors reach much further.
    /// </summary>
    private double GrainM(Field field) => Calm.Protocol switch
    {
        "counts" => double.Hypot(Calm.Area.Width, Calm.Area.Height) / Math.Sqrt(field.Leaders.Count),
        "swarm" => ((BinarySpec)Calm.Models.Values.Single()).RadiusM,
        _ => Calm.Area.Width / Math.Sqrt(field.Sensors.Count),
    };

    private static string? Play(SimulatedRun run, Random random)
    {
        SimulatedNetwork network = run.Network;
        List<byte[]> heard = [];
        network.Air.Sniffer = (_, frame) => heard.Add(frame);
        for (int step = 1; step <= DrawnField.Steps; step++)
        {
            network.Events.RunUntil((long)((step + random.NextDouble()) * network.Plan.Timetable.StepMs * 1000));
            for (int i = 0; i < 4 && step < DrawnField.FaultSteps && heard.Count != 0; i++)
            {
                network.Air.Boards[random.Next(network.Air.Boards.Length)].Deliver(
                    Spoil(heard[random.Next(heard.Count)], random));
            }

            if (network.Air.Boards.Where(board => board.IsAlive).Select(board => board.Mote).OfType<LeaderMote>()
                .Select(leader => leader.Protocol).Where(protocol => protocol.StateHash >= 0)
                .GroupBy(protocol => protocol.StateHash)
                .Any(same => same.Any(protocol => protocol.State!.CompareTo(same.First().State!) != 0)))
            {
                return $"two leaders gave different states one name in step {step}";
            }
        }

        run.Finish();
        return network.Air.Boards.Sum(board => board.Work?.Allocations) is > 0 and long count ? $"{count} allocations" : null;
    }

    /// <summary>A recorded frame as it was, cut short, or with a byte changed.</summary>
    private static byte[] Spoil(byte[] recorded, Random random)
    {
        byte[] frame = recorded[..(random.Next(3) == 0 ? random.Next(1, recorded.Length) : recorded.Length)];
        frame[random.Next(frame.Length)] ^= (byte)(random.Next(2) * random.Next(1, 256));
        return frame;
    }

    private static TrackScore End(SimulatedRun run)
    {
        Deployment field = run.Network.Plan.Field.Deployment;
        double[] timesS =
            [.. Enumerable.Range(DrawnField.Steps - JudgedSteps + 1, JudgedSteps).Select(step => step * field.StepS)];
        if (CrowdedWorld.Suits(field))
        {
            return SetScore.Of(run.Network.Track, run.Truths, field, timesS).Paired;
        }

        List<TrackPoint> rows = run.Network.Track.FindAll(row => row.TimeS > timesS[0] - (field.StepS / 2));

        // A step with no row of its own counts as not tracking.
        return TrackScore.Of(run.Network.Track, run.Truth, field.Area, timesS) with
        {
            Tracking = rows.Count(row => row.Status == TrackPoint.Tracking),
        };
    }
}
