namespace NanoMote.Simulation;

/// <summary>For each step, the most instructions that any leader at work on a track executed in it.</summary>
internal sealed class StepPeaks
{
    // A load is regular if it comes in one step of so many, and several times: not just the search that starts a track.
    private const int RegularSteps = 40;
    private const int MinTimes = 3;

    private readonly List<long> _peaks = [];
    private long _step = -1;

    /// <summary>The heaviest load that is regular; 0 in a run too short to tell.</summary>
    public long Burst => _peaks.OrderDescending().ElementAtOrDefault(Math.Max(_peaks.Count / RegularSteps, MinTimes) - 1);

    /// <summary>Takes a leader's count so far in the present step.</summary>
    public void Note(long step, long instructions)
    {
        if (step != _step)
        {
            _step = step;
            _peaks.Add(0);
        }

        _peaks[^1] = Math.Max(_peaks[^1], instructions);
    }
}
