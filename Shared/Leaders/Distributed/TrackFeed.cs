using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>Gets estimates to the gateway, hop by hop, and there passes on one for each step, in order.</summary>
internal sealed class TrackFeed
{
    private readonly ProtocolContext _context;

    // One message serves for the leader's own estimates and for those passing through, since neither waits in it.
    private readonly EstimatesMessage _message;
    private readonly Estimate _estimate = new();
    private int _heardCount;
    private int _publishedStep = int.MinValue;
    private int _trackedStep = int.MinValue;

    public TrackFeed(ProtocolContext context)
    {
        _context = context;
        _message = new EstimatesMessage((int)Fixed.Min(context.Time.VectorSteps, EstimatesMessage.MaxSteps));
    }

    /// <summary>Adds a tracker's estimate, if it has one. <see cref="Flush"/> must follow before the next input.</summary>
    public void Add(int step, Tracker tracker, long nowMs)
    {
        if (!tracker.HasEstimate)
        {
            return;
        }

        if (_context.IsGateway)
        {
            Publish(step, tracker.State, tracker.Estimate);
            return;
        }

        if (_message.IsFull || step != _message.LastStep + 1)
        {
            Flush(nowMs);
        }

        _message.Add(step, tracker.State, tracker.Estimate);
    }

    public void Flush(long nowMs)
    {
        if (_message.Count != 0)
        {
            int step = (int)Fixed.Max(_context.Time.StepEndedBy(nowMs), _message.LastStep);
            _message.Write(_context.Arq.Compose(), step);
            _context.Arq.SendUpstream(FrameKind.Estimates, step);
            _message.Count = 0;
        }
    }

    /// <summary>Reads another leader's estimates. The message counts as empty until they are accepted.</summary>
    public bool TryRead(FrameHeader header, BitReader body)
    {
        bool wellFormed = _message.TryRead(body, header.Step);
        _heardCount = _message.Count;
        _message.Count = 0;
        return wellFormed;
    }

    public void Accept(long nowMs)
    {
        for (int i = 0; i < _heardCount && _context.IsGateway; i++)
        {
            Publish(_message.LastStep - _heardCount + 1 + i, _message.Get(i, _estimate), _estimate);
        }

        _message.Count = _context.IsGateway ? 0 : _heardCount;
        Flush(nowMs);
    }

    /// <summary>
    /// An unconfirmed estimate within a vector of a confirmed one is dropped. It comes from a leader that has not heard of the
    /// track, and publishing it would make the track's own estimates for those steps too old to publish.
    /// </summary>
    private void Publish(int step, TrackState state, Estimate estimate)
    {
        if (step > _publishedStep && (state != TrackState.Searching || step > _trackedStep + _context.Time.VectorSteps))
        {
            _publishedStep = step;
            _trackedStep = state == TrackState.Tracking ? step : _trackedStep;
            _context.Uplink.Publish(step, state, estimate);
        }
    }
}
