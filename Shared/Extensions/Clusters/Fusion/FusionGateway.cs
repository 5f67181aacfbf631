using System;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Numerics;

namespace NanoMote.Fusion;

/// <summary>
/// The gateway under <c>fusion</c> or <c>tiers</c> (Vemula 7.4, 8.3.2). Its belief is one Gaussian, which a cloud carries
/// through the motion model, and which takes in each summary as it comes.
/// </summary>
internal sealed class FusionGateway : FusionLeader
{
    // Under feedback a leader that disagrees is heard only once in this many steps, so its word counts for as many.
    private const int DissentSteps = 4;
    private const int MaxDoubt = 2 * DissentSteps;

    private readonly FusionExtension _settings;
    private readonly ParticleFilter _mover;
    private readonly ReadingSet _none;
    private readonly KMeans _fit = new(1);
    private readonly Fuser _fuser;
    private readonly BestParticles _best = new();
    private readonly Estimate _estimate = new();

    // By leader, the step of its last summary. One can come twice, by two ways.
    private readonly int[] _heardSteps;

    private TrackState _state;
    private bool _isFollowing;

    // How far the summaries that contradicted the track have lately outnumbered those that fitted.
    private int _doubt;

    // The step for whose end the belief holds, that in which the track began, and the last in which a summary fitted.
    private int _beliefStep;
    private int _firstStep;
    private int _fusedStep;
    private long _closeMs;

    // The leader whose summary fitted last, and the last step in which another's did.
    private int _witness = -1;
    private int _secondedStep;

    public FusionGateway(ProtocolContext context, FusionExtension settings)
        : base(context, settings)
    {
        LeaderConfig config = context.Config;
        _settings = settings;
        _mover = new ParticleFilter(config.Particles, 1, config.Motion, config.Seed);
        _none = new ReadingSet(0, context.Known.Sensors.Models[0]);
        _fuser = new Fuser(Summary.Parts.Length, settings.HeartbeatSteps != 0);
        _heardSteps = new int[context.Known.LeaderAddress.Length];
        Belief.Count = 1;
    }

    public override long NextMs => Fixed.Min(base.NextMs, _closeMs);

    public override bool IsEngaged => _isFollowing;

    public override void Begin(long nowMs)
    {
        base.Begin(nowMs);
        _beliefStep = Context.Time.StepEndedBy(nowMs);
        if (_beliefStep == 0 && Context.Config.Start != null)
        {
            Belief.Components[0].CopyFrom(Context.Config.Start);
            _isFollowing = true;
            _state = TrackState.Tracking;
        }

        Open(_beliefStep + 1);
    }

    public override void Tick(long nowMs)
    {
        base.Tick(nowMs);
        if (nowMs >= _closeMs)
        {
            Close();
            Open((int)Fixed.Max(Context.Time.StepEndedBy(nowMs), _beliefStep + 1));
        }
    }

    protected override void Take(int step)
    {
        int leader = Neighbourhood.Find(Context.Known.LeaderAddress, Summary.Leader);
        if (step != _beliefStep || leader < 0 || _heardSteps[leader] == step)
        {
            Context.Health.Late++;
            return;
        }

        _heardSteps[leader] = step;
        if (_settings.Summary == SummaryKind.Best)
        {
            _best.Add(Summary.Parts[0], Summary.Cost);
        }
        else
        {
            Fuse();
        }
    }

    private void Fuse()
    {
        // Without feedback a true rival goes on sending, so a first guess, which may be a ghost, is no dissent.
        int dissent = _settings.HasFeedback ? DissentSteps
            : Summary.HasPrediction || _settings.Summary == SummaryKind.Best ? 1
            : 0;
        if (_isFollowing && IsRetracted())
        {
            Restart();
        }
        else if (_isFollowing && _fuser.TryFuse(Belief.Components[0], Summary))
        {
            _secondedStep = Summary.Leader == _witness ? _secondedStep : _fusedStep;
            _witness = Summary.Leader;
            _fusedStep = _beliefStep;
            _doubt -= _doubt == 0 ? 0 : 1;
            _state = _beliefStep > _firstStep ? TrackState.Tracking : _state;
        }
        else if (!_isFollowing || _beliefStep - _fusedStep > 2 * _settings.EverySteps
            || (_doubt += dissent) >= MaxDoubt)
        {
            // This leader has another track, and no leader, or only a minority, bears ours out.
            Restart();
        }
    }

    /// <summary>Whether the only leader that has lately borne the track out has lost it, and searched.</summary>
    private bool IsRetracted() => _settings.Summary != SummaryKind.Best && !Summary.HasPrediction
        && Summary.Leader == _witness && _beliefStep - _secondedStep > 2 * _settings.EverySteps;

    /// <summary>Starts from a summary's whole posterior, by fusing it into a belief that knows nothing.</summary>
    private void Restart()
    {
        Gaussian belief = Belief.Components[0];
        Array.Clear(belief.Mean, 0, belief.Mean.Length);
        Array.Clear(belief.Factor, 0, belief.Factor.Length);
        Gaussian2D first = Summary.Parts[0];
        belief.Mean[0] = first.X;
        belief.Mean[1] = first.Y;
        belief.Factor[0] = belief.Factor[5] = Units.Span;
        belief.Factor[10] = belief.Factor[15] = Fixed.Sqrt(_mover.Motion.VelocityVariance);
        Summary.HasPrediction = false;
        _state = _isFollowing ? TrackState.Lost : _state;
        _isFollowing = _fuser.TryFuse(belief, Summary);
        _firstStep = _fusedStep = _beliefStep;
        _witness = Summary.Leader;
        _doubt = 0;
    }

    private void Close()
    {
        if (_best.TryTake(Summary))
        {
            Fuse();
        }

        if (!_isFollowing)
        {
            return;
        }

        Gaussian belief = Belief.Components[0];
        _isFollowing = _beliefStep - _fusedStep < Context.Config.CoastLimitSteps + _settings.EverySteps
            && belief.Spread() < Units.Span && Fuser.IsInRange(belief.Mean);
        belief.Describe(_estimate);
        Context.Uplink.Publish(_beliefStep, _isFollowing ? _state : TrackState.Lost, _estimate);
        if (!_isFollowing)
        {
            _state = TrackState.Searching;
        }
        else if (_settings.HasFeedback && _beliefStep % _settings.EverySteps == 0)
        {
            Feedback.Capture(Belief);
            Spread(_beliefStep);
        }
    }

    /// <summary>
    /// Headings at a constant speed lie on an arc, and a Gaussian forgets how the place along the path depends on them. To make
    /// up for that, each coordinate is given three times the variance of a velocity component.
    /// </summary>
    private void Loosen(Gaussian belief)
    {
        if (!_mover.Motion.IsContinuous && _mover.Motion.VelocityVariance != 0)
        {
            belief.Describe(_estimate);
            long spread = Fixed.Sqrt(_estimate.VarVelocity * 3);
            belief.Triangulate();
            belief.Factor[0] = (int)Fixed.Hypot(belief.Factor[0], spread, 0);
            belief.Factor[Gaussian.Size + 1] = (int)Fixed.Hypot(belief.Factor[Gaussian.Size + 1], spread, 0);
        }
    }

    /// <summary>Predicts the belief for a step. The cloud is drawn anew only if a summary has changed the belief.</summary>
    private void Open(int step)
    {
        if (_isFollowing)
        {
            if (_fusedStep == _beliefStep)
            {
                Loosen(Belief.Components[0]);
                _mover.Start(Belief.Components[0]);
            }

            // After an overrun there are several steps to go. Close drops a track that is older than its coast limit.
            long steps = Fixed.Min(step - _beliefStep, Context.Config.CoastLimitSteps + _settings.EverySteps);
            for (int i = 0; i < steps; i++)
            {
                _mover.Predict(_none);
                _mover.Confine(Context.Config.Area);
            }

            _mover.Motion.ExposeVelocities(_mover.Cloud);
            _fit.Run(_mover.Cloud, _mover.Moments, Belief);
            Belief.Describe(_mover.Moments);
        }

        _beliefStep = step;
        _closeMs = Context.Time.EndOf(step) + Context.Time.FilterMs;
    }
}
