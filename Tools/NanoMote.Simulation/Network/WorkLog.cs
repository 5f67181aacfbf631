using System.Runtime.Loader;
using NanoMote.Il.Metering;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Simulation;

/// <summary>The IL instructions that one mote executes, step by step.</summary>
internal sealed class WorkLog(Mote mote, int stepMs)
{
    private long _enteredAt;
    private long _allocationsAt;
    private long _step;
    private long _inStep;
    private bool _engagedInStep;
    private long _closedEngaged;
    private long _closedEngagedSteps;

    /// <summary>Whether this is the copy of the simulator that runs under <see cref="Metered"/>.</summary>
    public static bool IsMetered { get; } = AssemblyLoadContext.GetLoadContext(typeof(Mote).Assembly) != AssemblyLoadContext.Default;

    public long Total { get; private set; }

    public long WorstStep { get; private set; }

    public long Allocations { get; private set; }

    /// <summary>The steps in which a leader had a hand in a track, or a sensor did anything.</summary>
    public long EngagedSteps => _closedEngagedSteps + (_engagedInStep ? 1 : 0);

    public double PerEngagedStep => (double)(_closedEngaged + (_engagedInStep ? _inStep : 0)) / Math.Max(EngagedSteps, 1);

    /// <summary>Call before each input to the mote.</summary>
    public void Enter()
    {
        _enteredAt = Meter.Instructions;
        _allocationsAt = Meter.Allocations;
    }

    /// <summary>Call after it.</summary>
    public void Leave(long nowUs)
    {
        long executed = Meter.Instructions - _enteredAt;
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
        Total += executed;
        WorstStep = Math.Max(WorstStep, _inStep);
    }
}
