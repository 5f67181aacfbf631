using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>Gets estimates to the gateway, hop by hop, and there passes on one for each step, in order.</summary>
internal sealed class TrackFeed
{
    private readonly Station _station;

    // One message serves for the leader's own estimates and for those passing through, since neither waits in it.
    private readonly EstimatesMessage _message;
    private readonly Estimate _estimate = new();
    private int _publishedStep = int.MinValue;
    private int _trackedStep = int.MinValue;

    public TrackFeed(Station station)
    {
        _station = station;
        _message = new EstimatesMessage((int)Fixed.Min(station.Time.VectorSteps, EstimatesMessage.MostSteps));
    }

    /// <summary>Adds a tracker's estimate, if it has one. <see cref="Flush"/> must follow before the next input.</summary>
    public void Add(int step, Tracker tracker, long nowMs)
    {
        if (!tracker.HasEstimate)
        {
            return;
        }

        if (_station.IsGateway)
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
            int step = (int)Fixed.Max(_station.Time.StepEndedBy(nowMs), _message.LastStep);
            _message.Write(_station.Courier.Compose(), step);
            _station.Courier.SendUpstream(FrameKind.Estimates, step);
            _message.Count = 0;
        }
    }

    public bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        int ticket = body.Read(8);
        bool wellFormed = _message.TryRead(body, header.Step);
        if (wellFormed && _station.Courier.Acknowledge(header, ticket))
        {
            for (int i = 0; i < _message.Count && _station.IsGateway; i++)
            {
                Publish(_message.LastStep - _message.Count + 1 + i, _message.Get(i, _estimate), _estimate);
            }

            _message.Count = _station.IsGateway ? 0 : _message.Count;
            Flush(nowMs);
        }

        _message.Count = 0;
        return wellFormed;
    }

    /// <summary>
    /// A first guess before the next good estimates are due is a rival's, from a leader that has not heard of the track.
    /// </summary>
    private void Publish(int step, TrackState state, Estimate estimate)
    {
        if (step > _publishedStep && (state != TrackState.Searching || step > _trackedStep + _station.Time.VectorSteps))
        {
            _publishedStep = step;
            _trackedStep = state == TrackState.Tracking ? step : _trackedStep;
            _station.Uplink.Publish(step, state, estimate);
        }
    }
}
