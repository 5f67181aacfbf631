using System.Runtime.Loader;
using NanoMote.Deployments;
using NanoMote.Il.Metering;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>The instructions that one board executes, step by step.</summary>
internal sealed class WorkLog(int stepMs, StepPeaks peaks)
{
    private long _allocationsAt;
    private long _total;
    private long _worstStep;
    private long _step;
    private long _inStep;
    private bool _engagedInStep;
    private long _closedEngaged;
    private long _closedEngagedSteps;

    /// <summary>Whether this is the copy of the simulator that runs under <see cref="Metered"/>.</summary>
    public static bool IsMetered { get; } =
        AssemblyLoadContext.GetLoadContext(typeof(Mote).Assembly) != AssemblyLoadContext.Default;

    public long Allocations { get; private set; }

    /// <summary>A step counts as engaged if a leader worked on a track, or a sensor did anything.</summary>
    public MoteCost Summary(Node node, MoteDuty duty) => new(
        node.Id, node.IsLeader, _total, _closedEngaged + (_engagedInStep ? _inStep : 0),
        _closedEngagedSteps + (_engagedInStep ? 1 : 0),
        _worstStep, Allocations, duty);

    /// <summary>Call before each input to the mote.</summary>
    public void Enter() => _allocationsAt = Meter.Allocations;

    /// <summary>Call after it, with the instructions since the last call.</summary>
    public void Leave(Mote mote, long nowUs, long executed)
    {
        Allocations += Meter.Allocations - _allocationsAt;
        long step = nowUs / 1000 / stepMs;
        if (step != _step)
        {
            _closedEngaged += _engagedInStep ? _inStep : 0;
            _closedEngagedSteps += _engagedInStep ? 1 : 0;
            (_step, _inStep, _engagedInStep) = (step, 0, false);
        }

        _inStep += executed;
        _engagedInStep |= mote is not LeaderMote leader || leader.IsEngaged;
        if (_engagedInStep && mote is LeaderMote)
        {
            peaks.Note(step, _inStep);
        }

        _total += executed;
        _worstStep = Math.Max(_worstStep, _inStep);
    }
}
