using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Numerics;

namespace NanoMote.Swarm;

/// <summary>
/// Ing's transceiver. It holds no particle and knows no mote: it adds up the weights that it hears, publishes their mean, and
/// calls the next step's disc. The readings that it overhears tell it whether there is a target there at all.
/// See docs/protocol-states.md.
/// </summary>
internal sealed class SwarmGateway : Protocol
{
    private const int Shift = SwarmConfig.CellShift;

    // The track score is the binary logarithm of the odds of a target against none. A track is confirmed at the first of these,
    // and dropped at even odds. The second bounds how long it outlives its target, and the third is what a step with no weight
    // takes off, so that three such steps end any track. All three are choices, not derived.
    private const long ConfirmScoreQ16 = 16 << 16;
    private const long MaxScoreQ16 = 40 << 16;
    private const long EmptyPenaltyQ16 = 14 << 16;

    // A call's radius in standard deviations of the prediction: the disc holds 99 % of a round Gaussian.
    private const int RadiusSigmas = 3;

    // A call is sent so many times, since a mote that misses it sits out a step.
    private const int Copies = 2;

    private readonly ProtocolContext _context;
    private readonly SwarmConfig _config;
    private readonly DuplicateFilter _heard;
    private readonly SpiralSearch _search;
    private readonly WeightSums _sums = new();
    private readonly Call _call = new();
    private readonly Post _post = new();
    private readonly Estimate _estimate = new();

    // The step whose posts are being gathered, or were last.
    private int _step;
    private Phase _phase;
    private TrackState _track = TrackState.Searching;
    private long _evidenceQ16;
    private long _scoreQ16;

    public SwarmGateway(ProtocolContext context, SwarmConfig config)
    {
        _context = context;
        _config = config;
        _heard = new DuplicateFilter(config.Addresses);

        // Discs cover the plane when they stand the root of 2 radii apart, and sensors see somewhat beyond a disc.
        _search = new SpiralSearch(context.Config.Area, (config.MaxRadius * 7 / 5) + (config.Inner / 4));
    }

    private enum Phase
    {
        Gathering,
        Calling,
    }

    public override long NextMs =>
        _context.Time.EndOf(_step) + (_phase == Phase.Calling ? _context.Time.ScheduleMs : _context.Time.FilterMs);

    public override bool IsEngaged => true;

    /// <summary>Searches from the known start, or else from the gateway. At time zero a known start is believed.</summary>
    public override void Begin(long nowMs)
    {
        Gaussian? start = _context.Config.Start;
        _step = _context.Time.StepEndedBy(nowMs);
        _phase = Phase.Calling;
        _scoreQ16 = start != null && _step == 0 ? ConfirmScoreQ16 : 0;
        _search.Begin(start == null ? _config.X : start.Mean[0] >> Shift, start == null ? _config.Y : start.Mean[1] >> Shift);
        CallAfresh(_search.X, _search.Y);
    }

    /// <summary>A sensor on the gateway's own board takes no part.</summary>
    public override void TakeSample(int sensorAddress, int step, long sample, long nowMs)
    {
    }

    public override bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        Post post = _post;
        if (header.Kind != FrameKind.Post || !post.TryRead(body))
        {
            return false;
        }

        long dx = post.X - _call.X;
        long dy = post.Y - _call.Y;
        if (header.Step != _step || _phase == Phase.Calling)
        {
            _context.Health.Late++;
        }
        else if (post.Type == Post.Weights && Fixed.Hypot(dx, dy, 0) > _call.Radius)
        {
            return false;
        }
        else if (!_heard.TryMark(header.Source, post.Type == Post.Weights))
        {
            _context.Health.Replayed++;
        }
        else if (post.Type == Post.Weights)
        {
            _sums.Add(post, dx, dy);
        }
        else
        {
            _evidenceQ16 += _config.SightQ8(dx, dy) * (post.Type == Post.Detected ? _config.DetectedQ8 : _config.SilentQ8);
        }

        return true;
    }

    public override void Tick(long nowMs)
    {
        if (_phase == Phase.Gathering)
        {
            _phase = Phase.Calling;
            EndStep();
            return;
        }

        _step = (int)Fixed.Max(_step, _context.Time.StepEndedBy(nowMs - _context.Time.ScheduleMs));
        for (int copy = 0; copy < Copies; copy++)
        {
            _call.Write(_context.Link.Compose());
            _context.Link.Send(FrameKind.Call, FrameHeader.Everyone, _step);
        }

        _step++;
        _phase = Phase.Gathering;
        _evidenceQ16 = 0;
        _sums.Clear();
        _heard.Clear();
    }

    /// <summary>
    /// Updates the track score. The readings give the odds of a target at the call's centre against none, and the total
    /// weight those of a target anywhere in the disc against one at its centre.
    /// </summary>
    private void EndStep()
    {
        bool isEmpty = _sums.IsEmpty;
        _scoreQ16 = Fixed.Min(_scoreQ16 + (isEmpty ? -EmptyPenaltyQ16 : _evidenceQ16 + _sums.Log2TotalQ16), MaxScoreQ16);
        if (_scoreQ16 <= 0)
        {
            DropTrack();
        }
        else if (isEmpty)
        {
            CallAfresh(_call.X, _call.Y);
        }
        else
        {
            _track = _scoreQ16 >= ConfirmScoreQ16 ? TrackState.Tracking : _track;
            _sums.Summarise(_call, _config, _estimate);
            _context.Uplink.Publish(_step, _track, _estimate);
            CallTrack();
        }
    }

    private void DropTrack()
    {
        if (_track == TrackState.Tracking)
        {
            _context.Uplink.Publish(_step, TrackState.Lost, _estimate);
            _search.Begin(_estimate.X >> Shift, _estimate.Y >> Shift);
        }
        else
        {
            _search.Advance();
        }

        _track = TrackState.Searching;
        _scoreQ16 = 0;
        CallAfresh(_search.X, _search.Y);
    }

    private void CallTrack()
    {
        Estimate estimate = _estimate;
        SwarmConfig config = _config;
        long variance = ((estimate.VarX + estimate.VarY) >> ((2 * Shift) + 1)) + ((long)config.Scatter * config.Scatter / 12);
        long radius = Fixed.Clamp(RadiusSigmas * Fixed.Sqrt(variance), config.MinRadius, config.MaxRadius);
        Aim((estimate.X + estimate.U) >> Shift, (estimate.Y + estimate.V) >> Shift, (int)radius, false);
    }

    private void CallAfresh(int x, int y) => Aim(x, y, _config.MaxRadius, true);

    private void Aim(int x, int y, int radius, bool isFresh)
    {
        _call.X = (int)Fixed.Clamp(x, 0, SwarmConfig.MaxCell);
        _call.Y = (int)Fixed.Clamp(y, 0, SwarmConfig.MaxCell);
        _call.Radius = radius;
        _call.IsFresh = isFresh;
        _call.Exponent = isFresh ? 0 : (int)Fixed.Clamp(_sums.Log2TotalQ16 >> 16, -Post.MaxExponent, Post.MaxExponent);
    }
}
