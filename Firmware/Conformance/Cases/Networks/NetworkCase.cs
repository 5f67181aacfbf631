using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>
/// A whole network follows the target across the terrain. On the way, a leader and a sensor near the target lose their power,
/// and later boot without the time, and the gateway overruns. Every frame and every estimate goes into the digest.
/// </summary>
internal sealed class NetworkCase : Case
{
    public readonly LossyAir Air;
    public readonly Computer Computer;

    /// <summary>The world's time.</summary>
    public long NowMs;

    private const int FailingSensor = 14;
    private const int SilentFromMs = 6_500;
    private const int SilentUntilMs = 12_500;
    private const int SurveyMs = 14_500;
    private const int CutMs = 20_500;
    private const int RebootMs = 24_500;
    private const int OverrunMs = 30_500;
    private const int OverrunUntilMs = 33_100;
    private const int LeapMs = 36_500;
    private const int LeapBackMs = 10_000;
    private const int EndMs = 50_500;
    private const int MaxClockErrorUs = 20_000;

    private readonly Board[] _boards = new Board[Terrain.Count];
    private readonly Recipe _recipe;
    private readonly Terrain _terrain;
    private readonly CommandInlet _inlet;
    private int _goodBeforeReboot;
    private int _goodAfterReboot;
    private int _wrongClocks;
    private bool _wasLostInSilence;

    public NetworkCase(Recipe recipe)
        : base("network/" + recipe.Name)
    {
        _recipe = recipe;
        _terrain = new Terrain(recipe.Sensing);
        Blueprint blueprint = new(recipe, _terrain);
        Computer = new Computer(this);
        Air = new LossyAir(this, _boards, blueprint);
        for (int address = 0; address < _boards.Length; address++)
        {
            bool reboots = address == recipe.FailingLeader || address == FailingSensor;
            _boards[address] = new Board(this, blueprint, recipe, address, reboots);
        }

        _inlet = new CommandInlet(_boards[Blueprint.Gateway].Mote);
    }

    public bool IsSilent => _recipe.FallsSilent && NowMs >= SilentFromMs && NowMs < SilentUntilMs;

    public override void Run()
    {
        for (int address = 0; address < _boards.Length; address++)
        {
            if (_recipe.StartsCold)
            {
                _boards[address].Mote.Start();
            }
            else
            {
                _boards[address].Mote.Start(0);
            }
        }

        if (_recipe.IsMonitored)
        {
            RunUntil(SurveyMs);
            Computer.AskForSurvey(_inlet, _boards[Blueprint.Gateway], SurveyMs / Terrain.StepMs);
        }

        RunUntil(CutMs);
        _boards[_recipe.FailingLeader].CutPower();
        _boards[FailingSensor].CutPower();
        RunUntil(RebootMs);
        _boards[_recipe.FailingLeader].Reboot();
        _boards[FailingSensor].Reboot();
        RunUntil(OverrunMs);
        Board gateway = _boards[Blueprint.Gateway];
        gateway.IsListening = false;
        gateway.DueMs = Timetable.Never;
        RunUntil(OverrunUntilMs);
        gateway.IsListening = true;
        gateway.DueMs = NowMs;
        RunUntil(EndMs);
        for (int address = 0; address < _boards.Length; address++)
        {
            Inspect(_boards[address].Mote);
        }
    }

    public int Read(int sensor)
    {
        MoveTarget(NowMs);
        return _terrain.Read(sensor);
    }

    /// <summary>Takes the gateway's estimate for a step that ended <paramref name="agoMs"/> before now.</summary>
    public void Score(int step, TrackState state, Estimate estimate, long agoMs)
    {
        Add(step);
        Add((int)state);
        Add(estimate);
        _wasLostInSilence |= state == TrackState.Lost && IsSilent;
        MoveTarget(NowMs - agoMs);

        // A count does not say which of a cluster's sensors detect.
        int toleranceFactor = _recipe.Protocol == ProtocolKind.Counts ? 2 : 1;
        int good = state == TrackState.Tracking && _terrain.IsNear(estimate, toleranceFactor) ? 1 : 0;
        _goodBeforeReboot += NowMs < RebootMs ? good : 0;
        _goodAfterReboot += NowMs < RebootMs ? 0 : good;
    }

    protected override void Check()
    {
        Expect(2 * _goodBeforeReboot > CutMs / Terrain.StepMs, "to follow the target before the power cut");
        const int WorkedMs = EndMs - RebootMs - (OverrunUntilMs - OverrunMs);
        Expect(2 * _goodAfterReboot > WorkedMs / Terrain.StepMs, "to follow the target after the reboot");
        Expect(_wasLostInSilence || !_recipe.FallsSilent, "to lose the target in the silence");
        Expect(((Air.Kinds >> (int)FrameKind.Sync) & 1) != 0 && _wrongClocks == 0, "sync frames, and clocks that agree");
        Expect(!_recipe.IsMonitored || Computer.HeardEveryone, "every mote's health, and every sensor's samples");
        Expect(!Air.Overflowed, "room on the air");
    }

    private void MoveTarget(long timeMs) => _terrain.MoveTo(_recipe.Leaps && timeMs >= LeapMs ? timeMs - LeapBackMs : timeMs);

    private void RunUntil(long endMs)
    {
        while (NowMs < endMs)
        {
            while (Air.DueMs <= NowMs)
            {
                Air.DeliverNext();
            }

            // Boards reach each other only through the air, so none changes the time at which another is due.
            long nowMs = NowMs;
            long nextMs = endMs;
            foreach (Board board in _boards)
            {
                if (board.DueMs < nextMs)
                {
                    while (board.DueMs <= nowMs)
                    {
                        board.Tick(nowMs);
                    }

                    nextMs = board.DueMs < nextMs ? board.DueMs : nextMs;
                }
            }

            NowMs = Air.DueMs < nextMs ? Air.DueMs : nextMs;
        }
    }

    private void Inspect(Mote mote)
    {
        long errorUs = mote.NetworkUs - _boards[Blueprint.Gateway].Mote.NetworkUs;
        _wrongClocks += mote.HasTime && Fixed.Abs(errorUs) <= MaxClockErrorUs ? 0 : 1;
        Add(errorUs);

        MoteHealth health = mote.Health;
        Add(health.Malformed);
        Add(health.Foreign);
        Add(health.Unauthenticated);
        Add(health.Replayed);
        Add(health.Late);
        Add(health.Undelivered);
        Add(health.Overruns);
        if (mote is LeaderMote leader)
        {
            Add(leader.IsEngaged ? 1 : 0);
            Add(leader.Protocol.StateHash);
            if (leader.Protocol is CentralGateway gateway)
            {
                Add(gateway.Tracker.Estimate);
            }

            Add(leader.Protocol.State is { } state ? state.Digest() : 0);
        }
    }
}
