using NanoMote.Deployments;
using NanoMote.Il.Metering;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>Where computing takes time, instructions must be counted, so a twin of the network runs under the meter.</summary>
internal static class TimedRun
{
    /// <summary>Runs the twin to its end, and gives the network its frames, track and drops.</summary>
    public static TimedOutcome StandIn(SimulatedNetwork network, RunRequest run, List<Reading>? readings)
    {
        TimedOutcome outcome = Metered.Run(RunTwin, new TimedRequest(run, readings != null, network.Air.Observe));
        network.Adopt(outcome);
        readings?.AddRange(outcome.Readings);
        return outcome;
    }

    private static TimedOutcome RunTwin(TimedRequest request)
    {
        (Deployment deployment, Recording? recording, int seed, int number, CancellationToken cancellation) = request.Run;
        if (recording != null)
        {
            using RecordedRun replay = new(deployment, recording.Readings, recording.Source, seed);
            replay.Network.Air.Sniffer = request.Sniffer;
            replay.Network.RunThrough(replay.Steps, cancellation);
            return new(replay.Network.Track, replay.Network.LocalTrack, [], replay.Network.Drops, []);
        }

        using SimulatedRun run = new(deployment, new Seeds(seed, number), request.KeepsReadings);
        run.Network.Air.Sniffer = request.Sniffer;
        RunResult result = run.Finish(cancellation);
        return new(run.Network.Track, run.Network.LocalTrack, result.Record?.Readings ?? [], result.Drops, result.Constants);
    }
}
