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
        // A quarter of the particles, or an eighth under `turns`, where each is a Gaussian kernel and so fewer are needed.
        LeaderConfig config = context.Config;
        long particles = Fixed.Clamp(config.Particles / 4, 16, 128) / (config.Motion.HasOneSpeed ? 2 : 1);
        Filter = new ParticleFilter((int)particles, context.Time.Slots, config.Motion, 0);
        _context = context;
        _checkpointer = checkpointer;
    }

    /// <summary>Starts the filter from the kept checkpoint for the forecast. <see cref="RunTo"/> then starts it again.</summary>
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
            log.Fill(readings, ++_step, _context);
            Filter.Predict(readings);
            Filter.Update(readings);
        }

        readings.Clear();
        Filter.Report(_estimate);
        _context.Uplink.PublishLocal(step, _estimate);
    }
}
