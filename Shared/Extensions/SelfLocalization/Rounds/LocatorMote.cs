using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.SelfLocalization;

/// <summary>
/// A mote that finds its own position, in rounds: each speaks in its slot, and then all work out their positions anew.
/// </summary>
internal sealed class LocatorMote : Mote
{
    public readonly Locator Locator;

    /// <summary>The position at the end of the last whole session, and how many of those there have been.</summary>
    public readonly PositionEstimate Result = new();
    public int Sessions;

    private readonly RoundPlan _plan;
    private readonly Timetable _time;
    private readonly ILinkMeter _meter;
    private readonly PositionMessage _message = new();
    private readonly int _address;
    private long _sessionMs;

    // The round within the session, or -1 while the mote waits for one to start; and whether it has spoken in it.
    private int _round = -1;
    private bool _hasSpoken;

    public LocatorMote(MoteConfig config, LocatorFile file, MotePorts ports, ILinkMeter meter)
        : base(config, ports)
    {
        Locator = new Locator(file.Config);
        _plan = file.Rounds;
        _time = config.Timetable;
        _meter = meter;
        _address = config.Address;
    }

    /// <summary>Takes one value of the link to a mote: a length, or dBm in 256ths.</summary>
    public void OnLink(int address, int value)
    {
        if (_round == 0 && address != _address && address >= 0 && address < FrameHeader.Everyone)
        {
            Locator.Table.AddOwn(address, value);
        }
    }

    protected override void Begin(long nowMs)
    {
        Listen(true);
        Await(nowMs);
    }

    protected override bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        if (header.Kind == FrameKind.Links && _round > 0)
        {
            return LinksMessage.TryRead(body, header.Source, _address, Locator.Table);
        }

        return header.Kind != FrameKind.Place || Locator.Table.Find(header.Source) is not { } sender
            || _message.TryRead(body, sender, _address, Locator.Position);
    }

    protected override void Read(int value, long nowMs)
    {
        // The mote's sensor is never asked to measure.
    }

    protected override void Tick(long nowMs)
    {
        if (nowMs < NextTickMs())
        {
            return;
        }

        if (nowMs >= NextTickMs() + _plan.RoundMs)
        {
            // The network's time has leapt.
            _meter.MeasureLinks(false);
            Await(nowMs);
        }
        else if (_round <= 0)
        {
            if (_round < 0)
            {
                Locator.Reset();
            }

            _meter.MeasureLinks(++_round == 0);
            _hasSpoken = false;
        }
        else if (!_hasSpoken)
        {
            _hasSpoken = true;
            Speak(_time.StepEndedBy(nowMs));
        }
        else
        {
            EndRound(nowMs);
        }
    }

    protected override long NextTickMs() => _round < 0 ? _sessionMs
        : _round == 0 ? _sessionMs + _plan.RoundMs
        : _sessionMs + ((long)_round * _plan.RoundMs) + (_hasSpoken ? _plan.SolveMs : _plan.SpeakMs);

    /// <summary>Waits for the next session, or joins one whose measuring is not half over.</summary>
    private void Await(long nowMs)
    {
        long lengthMs = (long)_plan.Rounds * _plan.RoundMs;
        _sessionMs = (nowMs - (_plan.RoundMs / 2) + lengthMs) / lengthMs * lengthMs;
        _round = -1;
    }

    private void Speak(int step)
    {
        if (_round >= RoundPlan.FirstSolvingRound)
        {
            PositionMessage.Write(Link.Compose(), Locator.Position, Locator.Evidence);
            Link.Send(FrameKind.Place, FrameHeader.Everyone, step);
            return;
        }

        for (int row = 0; row < Locator.Table.Count;)
        {
            row = LinksMessage.Write(Link.Compose(), Locator.Table, row);
            Link.Send(FrameKind.Links, FrameHeader.Everyone, step);
        }
    }

    private void EndRound(long nowMs)
    {
        if (_round >= RoundPlan.FirstSolvingRound)
        {
            Locator.Solve();
        }

        _hasSpoken = false;
        if (++_round == _plan.Rounds)
        {
            Locator.Report(Result);
            Sessions++;
            Await(nowMs);
        }
    }
}
