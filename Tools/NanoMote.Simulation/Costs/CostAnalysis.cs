using NanoMote.Deployments;
using NanoMote.Il.Metering;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>Runs a deployment with every IL instruction counted, and holds the counts against its board.</summary>
internal static class CostAnalysis
{
    public static CostReport Measure(
        Deployment deployment, Recording? recording, int runs, int seed, Action? onRun = null,
        CancellationToken cancellation = default)
    {
        CostReport counted = Count(deployment, recording, runs, seed, onRun, cancellation);
        int layouts = deployment is { SensorLayout: null, LeaderLayout: null } ? 1 : runs;
        HeapPlan[] heaps = MonteCarlo.Each(
            layouts, run => new HeapPlan(new NetworkPlan(deployment, new Seeds(seed, run))), null, cancellation);
        HeapPlan fullest = heaps.MinBy(heap => heap.SpareBytes)!;
        BoardSpeed speed = new(fullest.Plan, recording, cancellation);
        string?[] warnings =
        [
            speed.Overload(counted) ?? speed.HiddenBurst(counted),
            fullest.Objection()?.Problem,
            fullest.Plan.HardwareRefusal is { } refusal && recording is null && deployment.Faults.TakesTime()
                ? $"the sensors were simulated with no driver, since provision would refuse this field. {refusal.Message}"
                : null,
        ];
        return counted with
        {
            LeaderHeapBytes = LargestHeap(heaps, leaders: true),
            SensorHeapBytes = LargestHeap(heaps, leaders: false),
            FitsHeap = fullest.Fits,
            SpareHeapBytes = fullest.SpareBytes,
            Warnings = [.. warnings.OfType<string>(), .. SleepPlan.Warnings(deployment)],
        };
    }

    /// <summary>The instructions and batteries alone, with no heap figures or warnings.</summary>
    public static CostReport Count(
        Deployment deployment, Recording? recording, int runs, int seed, Action? onRun, CancellationToken cancellation)
    {
        RunCost[] costs = MonteCarlo.Each(
            runs, run => Metered.Run(MeasureRun, new RunRequest(deployment, recording, seed, run, cancellation)), onRun,
            cancellation);
        MoteCost[] motes = [.. costs.SelectMany(run => run.Motes)];
        MoteEnergy[][] energy = [.. costs.Select(run => EnergyOf(run, deployment))];
        return new(
            deployment.Name, deployment.Protocol, deployment.Filter.Particles, deployment.Board, runs,
            FilterIlPerStep: Ratio(costs.Sum(run => run.FilterInstructions), costs.Sum(run => run.FilterSteps)),
            LeaderIlPerStep: Busiest(costs, leaders: true),
            LeaderIlWorstStep: motes.Where(mote => mote.IsLeader).Max(mote => mote.WorstStep),
            SensorIlPerStep: Busiest(costs, leaders: false),
            LeaderHeapBytes: 0,
            SensorHeapBytes: 0,
            AllocationsPerStep: (double)motes.Sum(mote => mote.Allocations) / costs.Sum(run => (long)run.Steps),
            Warnings: [],
            Profile: MeanProfile(costs))
        {
            LeaderIlBurstStep = costs.Max(run => run.BurstStep),
            LeaderBatteryDays = ShortestLife(energy, leaders: true),
            SensorBatteryDays = ShortestLife(energy, leaders: false),
            FirstRunMotes = energy[0],
        };
    }

    /// <summary>The instructions in a step of each run's busiest leader or sensor, averaged over the runs.</summary>
    private static double Busiest(RunCost[] runs, bool leaders) => Math.Round(
        runs.Average(run => run.Motes.Where(mote => mote.IsLeader == leaders).Select(PerEngagedStep).DefaultIfEmpty().Max()));

    private static MethodCost[] MeanProfile(RunCost[] runs) =>
    [
        .. runs.SelectMany(run => run.Profile).GroupBy(row => row.Method)
            .Select(rows => new MethodCost(
                rows.Key, rows.Sum(row => row.IlPerStep) / runs.Length, rows.Sum(row => row.CallsPerStep) / runs.Length))
            .OrderByDescending(row => row.IlPerStep),
    ];

    private static MoteEnergy[] EnergyOf(RunCost run, Deployment deployment)
    {
        BoardProfile board = BoardProfile.Of(deployment);
        return [.. run.Motes.Select(mote => EnergyModel.Of(mote, deployment, board)).OfType<MoteEnergy>()];
    }

    private static double? ShortestLife(MoteEnergy[][] runs, bool leaders) =>
        runs.SelectMany(run => run).Where(mote => mote.IsLeader == leaders).Min(mote => (double?)mote.BatteryDays);

    private static RunCost MeasureRun(RunRequest request)
    {
        if (request.Recording is { } recording)
        {
            using RecordedRun replay = new(request.Deployment, recording.Readings, recording.Source, request.Seed + request.Run);
            return CountRun(replay.Network, replay.Steps, request.Cancellation);
        }

        using SimulatedRun run = new(request.Deployment, new Seeds(request.Seed, request.Run));
        return CountRun(run.Network, request.Deployment.Simulation.Steps, request.Cancellation);
    }

    /// <summary>All of a tracker's work, searches included, is charged to the steps in which it moved a cloud.</summary>
    private static RunCost CountRun(SimulatedNetwork network, int steps, CancellationToken cancellation)
    {
        NetworkPlan plan = network.Plan;
        IReadOnlyList<string> parts = plan.Protocol.FilterMethods;
        MeteredMethod moves =
            Meter.Method(SeveralPlan.IsChosen(plan.Field.Deployment) ? "MultiTargetTracker.Step" : "Tracker.Advance");
        (long filterBefore, long movesBefore, Profile before) = (parts.Sum(Meter.Inclusive), moves.Calls, Meter.Profile());
        network.RunThrough(steps, cancellation);
        SimulatedBoard[] boards = network.Air.Boards;
        return new(
            steps, parts.Sum(Meter.Inclusive) - filterBefore, moves.Calls - movesBefore,
            [.. boards.Select(board => board.Work!.Summary(board.Node, board.Duty.Summary(network.Events.NowUs)))],
            [.. Meter.Profile().Since(before).Rows.Select(
                row => new MethodCost(row.Method, (double)row.OwnInstructions / steps, (double)row.Calls / steps))],
            network.Peaks.Burst);
    }

    private static int LargestHeap(HeapPlan[] heaps, bool leaders) => heaps.SelectMany(heap => heap.Boards)
        .Where(board => board.Node.IsLeader == leaders).Select(board => board.Mote.TotalBytes).DefaultIfEmpty().Max();

    private static double PerEngagedStep(MoteCost mote) => Ratio(mote.EngagedInstructions, mote.EngagedSteps);

    private static double Ratio(long instructions, long steps) => Math.Round((double)instructions / Math.Max(steps, 1));
}
