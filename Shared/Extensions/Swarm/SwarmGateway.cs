using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Numerics;

namespace NanoMote.Swarm;

/// <summary>
/// Ing's transceiver. It holds no particle and knows no mote: it adds up the weights that it hears, publishes their mean, and
/// calls the next step's disc. The readings that it overhears tell it whether there is a target there at all.
/// </summary>
internal sealed class SwarmGateway : Protocol
{
    private const int Shift = SwarmConfig.CellShift;

    // The odds of a target against none, in bits, at which a search has found one; and the most that a track can save up.
    // A cloud is followed for as long as they are better than even.
    private const long FoundQ16 = 16 << 16;
    private const long MaxCreditQ16 = 40 << 16;

    // What a step without a single weight costs.
    private const long EmptyQ16 = 14 << 16;

    // A call's radius is so many standard deviations of the prediction.
    private const int RadiusSigmas = 3;

    // A mote that misses both copies sits out a step.
    private const int Copies = 2;

    private readonly ProtocolContext _context;
    private readonly SwarmConfig _config;
    private readonly RollCall _heard;
    private readonly Sweep _sweep;
    private readonly Census _census = new();
    private readonly Call _call = new();
    private readonly Post _post = new();
    private readonly Estimate _estimate = new();

    // The step whose posts are being gathered or, once _hasSummed, were.
    private int _step;
    private bool _hasSummed;
    private bool _isTracking;
    private long _evidenceQ16;
    private long _creditQ16;

    public SwarmGateway(ProtocolContext context, SwarmConfig config)
    {
        _context = context;
        _config = config;
        _heard = new RollCall(config.Addresses);
        _sweep = new Sweep(context.Config.Area, (config.MaxRadius * 7 / 5) + (config.Inner / 4));
    }

    public override long NextMs => _context.Time.EndOf(_step) + (_hasSummed ? _context.Time.ScheduleMs : _context.Time.FilterMs);

    public override bool IsEngaged => true;

    /// <summary>Searches from the known start, or else from the gateway. At time zero a known start is believed.</summary>
    public override void Begin(long nowMs)
    {
        Gaussian? start = _context.Config.Start;
        _step = _context.Time.StepEndedBy(nowMs);
        _hasSummed = true;
        _creditQ16 = start != null && _step == 0 ? FoundQ16 : 0;
        _sweep.Begin(start == null ? _config.X : start.Mean[0] >> Shift, start == null ? _config.Y : start.Mean[1] >> Shift);
        CallAfresh(_sweep.X, _sweep.Y);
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
        if (header.Step != _step || _hasSummed)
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
            _census.Add(post, dx, dy);
        }
        else
        {
            _evidenceQ16 += _config.SightQ8(dx, dy) * (post.Type == Post.Detected ? _config.DetectedQ8 : _config.SilentQ8);
        }

        return true;
    }

    public override void Tick(long nowMs)
    {
        if (!_hasSummed)
        {
            _hasSummed = true;
            Sum();
            return;
        }

        _step = (int)Fixed.Max(_step, _context.Time.StepEndedBy(nowMs - _context.Time.ScheduleMs));
        for (int copy = 0; copy < Copies; copy++)
        {
            _call.Write(_context.Link.Compose());
            _context.Link.Send(FrameKind.Call, FrameHeader.Everyone, _step);
        }

        _step++;
        _hasSummed = false;
        _evidenceQ16 = 0;
        _census.Clear();
        _heard.Clear();
    }

    /// <summary>
    /// The readings give the odds of a target at the call's centre against none, and the total weight those of a target
    /// anywhere in the disc against one at its centre.
    /// </summary>
    private void Sum()
    {
        bool isEmpty = _census.IsEmpty;
        _creditQ16 = Fixed.Min(_creditQ16 + (isEmpty ? -EmptyQ16 : _evidenceQ16 + _census.BitsQ16), MaxCreditQ16);
        if (_creditQ16 <= 0)
        {
            GiveUp();
        }
        else if (isEmpty)
        {
            CallAfresh(_call.X, _call.Y);
        }
        else
        {
            _isTracking |= _creditQ16 >= FoundQ16;
            _census.Summarise(_call, _config, _estimate);
            _context.Uplink.Publish(_step, _isTracking ? TrackState.Tracking : TrackState.Searching, _estimate);
            CallTrack();
        }
    }

    private void GiveUp()
    {
        if (_isTracking)
        {
            _context.Uplink.Publish(_step, TrackState.Lost, _estimate);
            _sweep.Begin(_estimate.X >> Shift, _estimate.Y >> Shift);
        }
        else
        {
            _sweep.Advance();
        }

        _isTracking = false;
        _creditQ16 = 0;
        CallAfresh(_sweep.X, _sweep.Y);
    }

    private void CallTrack()
    {
        Estimate estimate = _estimate;
        SwarmConfig config = _config;
        long variance = ((estimate.VarX + estimate.VarY) >> ((2 * Shift) + 1)) + ((long)config.Scatter * config.Scatter / 12);
        long radius = Fixed.Clamp(RadiusSigmas * Fixed.Sqrt(variance), config.MinRadius, config.MaxRadius);
        Aim((estimate.X + estimate.U) >> Shift, (estimate.Y + estimate.V) >> Shift, (int)radius);
        _call.IsFresh = false;
        _call.Exponent = (int)Fixed.Clamp(_census.BitsQ16 >> 16, -Post.MaxExponent, Post.MaxExponent);
    }

    private void CallAfresh(int x, int y)
    {
        Aim(x, y, _config.MaxRadius);
        _call.IsFresh = true;
        _call.Exponent = 0;
    }

    private void Aim(int x, int y, int radius)
    {
        _call.X = (int)Fixed.Clamp(x, 0, SwarmConfig.MaxCell);
        _call.Y = (int)Fixed.Clamp(y, 0, SwarmConfig.MaxCell);
        _call.Radius = radius;
    }
}
