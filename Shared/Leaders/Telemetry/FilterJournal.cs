using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// Lets a computer that joins at any time repeat the work of <c>central</c>'s filter bit for bit. The cloud is too large to
/// send, so now and then the filter resumes from a checkpoint, as <c>parallel</c>'s do after every vector, and that is sent.
/// </summary>
internal sealed class FilterJournal
{
    private readonly ProtocolContext _context;
    private readonly GatewayStream _stream;
    private readonly Tracker _tracker;
    private readonly Checkpointer _checkpointer;
    private int _dueStep;

    public FilterJournal(ProtocolContext context, GatewayStream stream, Tracker tracker)
    {
        _context = context;
        _stream = stream;
        _tracker = tracker;
        _checkpointer = new Checkpointer(tracker, 1, context.Config.Seed);
    }

    /// <summary>Call it just before the tracker takes a step. A track that is not confirmed is left alone.</summary>
    public void Prepare(int step)
    {
        if (step < _dueStep || (_tracker.HasEstimate && _tracker.State != TrackState.Tracking))
        {
            return;
        }

        _dueStep = _context.Config.CheckpointSteps == 0 ? int.MaxValue : step + _context.Config.CheckpointSteps;
        if (_tracker.HasEstimate)
        {
            _checkpointer.Save(step - 1, 0);
            _checkpointer.Resume(0);
            _stream.Resumed(_checkpointer);
            return;
        }

        int seed = Hash.Mix(_context.Config.Seed, step - 1);
        _tracker.Stop();
        _tracker.Filter.Random.Reseed(seed);
        _stream.Reseeded(step - 1, seed);
    }
}
