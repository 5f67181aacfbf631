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
    // Under feedback a leader that disagrees is heard only once in about so many steps (see LocalTrack), so its summary counts
    // as that many conflicts. Two such summaries replace the track; that number is not derived.
    private const int ConflictWeight = 4;
    private const int MaxConflicts = 2 * ConflictWeight;

    private readonly FusionExtension _settings;
    private readonly ParticleFilter _predictor;
    private readonly ReadingSet _none;
    private readonly KMeans _fit = new(1);
    private readonly Fuser _fuser;
    private readonly BestParticles _best = new();
    private readonly Estimate _estimate = new();

    // By leader, the step of its last summary. One can come twice, by two routes.
    private readonly int[] _heardSteps;

    private FusionState _state;

    // How far the summaries that contradicted the track have lately outnumbered those that fitted.
    private int _conflicts;

    // The step for whose end the belief holds, that in which the track began, and the last in which a summary fitted.
    private int _beliefStep;
    private int _firstStep;
    private int _fusedStep;
    private long _closeMs;

    // The leader whose summary fitted last, and the last step in which another's did.
    private int _lastSupporter = -1;
    private int _otherSupporterStep;

    public FusionGateway(ProtocolContext context, FusionExtension settings)
        : base(context, settings)
    {
        LeaderConfig config = context.Config;
        _settings = settings;
        _predictor = new ParticleFilter(config.Particles, 1, config.Motion, config.Seed);
        _none = new ReadingSet(0, context.Known.Sensors.Models[0]);
        _fuser = new Fuser(Summary.Parts.Length, settings.HeartbeatSteps != 0);
        _heardSteps = new int[context.Known.LeaderAddress.Length];
        Belief.Count = 1;
    }

    /// <summary>There is a track in the last three. docs/mote-states.md has the diagram.</summary>
    private enum FusionState
    {
        NoTrack,

        /// <summary>A track was given up, and the summary that contradicted it could not start another.</summary>
        Dropped,
        Tentative,

        /// <summary>A tentative track has replaced another. It is published as lost until it is confirmed.</summary>
        Replaced,
        Confirmed,
    }

    public override long NextMs => Fixed.Min(base.NextMs, _closeMs);

    public override bool IsEngaged => _state >= FusionState.Tentative;

    public override void Tick(long nowMs)
    {
        base.Tick(nowMs);
        if (nowMs >= _closeMs)
        {
            Close();
            Predict((int)Fixed.Max(Context.Time.StepEndedBy(nowMs), _beliefStep + 1));
        }
    }

    protected override void Open(int step)
    {
        base.Open(step);
        _beliefStep = step;
        if (step == 0 && Context.Config.Start != null)
        {
            Belief.Components[0].CopyFrom(Context.Config.Start);
            _state = FusionState.Confirmed;
        }

        Predict(step + 1);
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
        // Without feedback a leader with a true track goes on sending, so its first summary, which may be clutter, counts 0.
        int weight = _settings.HasFeedback ? ConflictWeight
            : Summary.HasPrediction || _settings.Summary == SummaryKind.Best ? 1
            : 0;
        bool hasTrack = IsEngaged && !IsRetracted();
        if (hasTrack && _fuser.TryFuse(Belief.Components[0], Summary))
        {
            _otherSupporterStep = Summary.Leader == _lastSupporter ? _otherSupporterStep : _fusedStep;
            _lastSupporter = Summary.Leader;
            _fusedStep = _beliefStep;
            _conflicts -= _conflicts == 0 ? 0 : 1;
            _state = _beliefStep > _firstStep ? FusionState.Confirmed : _state;
        }
        else if (!hasTrack || _beliefStep - _fusedStep > 2 * _settings.EverySteps || (_conflicts += weight) >= MaxConflicts)
        {
            // This leader has another track, and no leader, or only a minority, supports ours.
            Restart();
        }
    }

    /// <summary>Whether the only leader that has lately supported the track has lost it, and searched.</summary>
    private bool IsRetracted() => _settings.Summary != SummaryKind.Best && !Summary.HasPrediction
        && Summary.Leader == _lastSupporter && _beliefStep - _otherSupporterStep > 2 * _settings.EverySteps;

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
        belief.Factor[10] = belief.Factor[15] = Fixed.Sqrt(_predictor.Motion.VelocityVariance);
        Summary.HasPrediction = false;
        bool hasStarted = _fuser.TryFuse(belief, Summary);
        _state = _state == FusionState.NoTrack
            ? hasStarted ? FusionState.Tentative : FusionState.NoTrack
            : hasStarted ? FusionState.Replaced : FusionState.Dropped;
        _firstStep = _fusedStep = _beliefStep;
        _lastSupporter = Summary.Leader;
        _conflicts = 0;
    }

    private void Close()
    {
        if (_best.TryTake(Summary))
        {
            Fuse();
        }

        if (!IsEngaged)
        {
            return;
        }

        Gaussian belief = Belief.Components[0];
        bool survives = _beliefStep - _fusedStep < Context.Config.CoastLimitSteps + _settings.EverySteps
            && belief.Spread() < Units.Span && Fuser.IsInRange(belief.Mean);
        belief.Describe(_estimate);
        TrackState status = !survives || _state == FusionState.Replaced ? TrackState.Lost
            : _state == FusionState.Confirmed ? TrackState.Tracking
            : TrackState.Searching;
        Context.Uplink.Publish(_beliefStep, status, _estimate);
        if (!survives)
        {
            _state = FusionState.NoTrack;
        }
        else if (_settings.HasFeedback && _beliefStep % _settings.EverySteps == 0)
        {
            Feedback.Capture(Belief);
            Broadcast(_beliefStep);
        }
    }

    /// <summary>
    /// Headings at a constant speed lie on an arc, and a Gaussian forgets how the position depends on them. To make
    /// up for that, each coordinate is given three times the variance of a velocity component.
    /// </summary>
    private void Inflate(Gaussian belief)
    {
        if (!_predictor.Motion.IsContinuous && _predictor.Motion.VelocityVariance != 0)
        {
            belief.Describe(_estimate);
            long spread = Fixed.Sqrt(_estimate.VarVelocity * 3);
            belief.Triangulate();
            belief.Factor[0] = (int)Fixed.Hypot(belief.Factor[0], spread, 0);
            belief.Factor[Gaussian.Size + 1] = (int)Fixed.Hypot(belief.Factor[Gaussian.Size + 1], spread, 0);
        }
    }

    /// <summary>Predicts the belief for a step. The cloud is drawn anew only if a summary has changed the belief.</summary>
    private void Predict(int step)
    {
        if (IsEngaged)
        {
            if (_fusedStep == _beliefStep)
            {
                Inflate(Belief.Components[0]);
                _predictor.Start(Belief.Components[0]);
            }

            // After an overrun there are several steps to go. Close drops a track that is older than its coast limit.
            long steps = Fixed.Min(step - _beliefStep, Context.Config.CoastLimitSteps + _settings.EverySteps);
            for (int i = 0; i < steps; i++)
            {
                _predictor.Predict(_none);
                _predictor.Confine(Context.Config.Area);
            }

            _predictor.Motion.ExposeVelocities(_predictor.Cloud);
            _fit.Run(_predictor.Cloud, _predictor.Moments, Belief);
            Belief.Describe(_predictor.Moments);
        }

        _beliefStep = step;
        _closeMs = Context.Time.EndOf(step) + Context.Time.FilterMs;
    }
}
