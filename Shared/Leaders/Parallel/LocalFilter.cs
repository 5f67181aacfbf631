using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// A small filter that gives estimates between exchanges from the leader's own readings (Ing 4.4). It starts afresh from each
/// checkpoint, and nothing that is shared depends on its updates.
/// </summary>
internal sealed class LocalFilter
{
    public readonly ParticleFilter Filter;

    private readonly ProtocolContext _context;
    private readonly Checkpointer _checkpointer;
    private readonly Estimate _estimate = new();
    private int _step;
    private bool _isStarted;

    public LocalFilter(ProtocolContext context, Checkpointer checkpointer)
    {
        // Particles that move as kernels go twice as far.
        LeaderConfig config = context.Config;
        long particles = Fixed.Clamp(config.Particles / 4, 16, 128) / (config.Motion.HasOneSpeed ? 2 : 1);
        Filter = new ParticleFilter((int)particles, context.Time.Slots, config.Motion, 0);
        _context = context;
        _checkpointer = checkpointer;
    }

    /// <summary>Starts the filter from the kept checkpoint, for the caller's own use.</summary>
    public ParticleFilter Lend()
    {
        _checkpointer.Expand();
        Filter.Start(_checkpointer.Belief, Tracker.LagQ8Of(_checkpointer.Kept.Memory), ~_checkpointer.Seed);
        _step = _checkpointer.Kept.Step;
        _isStarted = false;
        return Filter;
    }

    /// <summary>Runs up to a step of the present vector, and gives that step's estimate to the uplink.</summary>
    public void RunTo(int step, SampleLog log, ReadingSet readings)
    {
        if (!_isStarted)
        {
            Lend();
            _isStarted = true;
        }

        while (_step < step)
        {
            Gather(++_step, log, readings);
            Filter.Predict(readings);
            Filter.Update(readings);
        }

        readings.Clear();
        Filter.Report(_estimate);
        _context.Uplink.PublishLocal(step, _estimate);
    }

    private void Gather(int step, SampleLog log, ReadingSet readings)
    {
        readings.Clear();
        int at = step - log.Start - 1;
        int rows = at >= 0 && at < log.Steps ? log.Count : 0;
        for (int row = 0; row < rows; row++, at += log.Steps)
        {
            long sample = log.Samples[at];
            if (sample != Sample.None)
            {
                int sensor = log.Sensors[row];
                readings.Put(
                    readings.Count, _context.Known.Sensors, sensor, _context.ValueOf(sensor, sample), Sample.AgeQ8(sample));
            }
        }
    }
}
