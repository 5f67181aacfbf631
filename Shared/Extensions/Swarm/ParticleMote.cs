using NanoMote.Coding;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Swarm;

/// <summary>
/// A mote of a swarm. Its distance from the centre of the gateway's call decides its role in the next step, and whether it
/// posts a reading. With neither it sleeps until the target could have come near. See docs/protocol-states.md.
/// </summary>
internal sealed class ParticleMote : Mote
{
    // The longest sleep. It bounds how long a far mote misses a search; the value is a choice.
    private const int MaxSleepSteps = 256;

    // After so many missed calls in a row the mote asks for the time, and again whenever their number doubles. Also a choice.
    private const int MissedCallLimit = 4;

    // 2^16 over the golden ratio. Its multiples spread any run of addresses evenly.
    private const long GoldenRatioQ16 = 40503;

    private const int NoReading = -1;

    private readonly SwarmConfig _config;
    private readonly Timetable _time;
    private readonly ISensor _sensor;
    private readonly Particle _particle;
    private readonly DuplicateFilter _heard;
    private readonly Post _post = new();

    // When this mote posts, as a fraction of the interval for readings and of that for weights.
    private readonly int _slotQ16;

    // The call in force, and room to read another.
    private Call _call = new();
    private Call _heardCall = new();
    private Stage _stage;
    private Role _role;
    private long _nextMs;

    // The step that the stage belongs to, and the one whose weights have flowed into the particle.
    private int _step;
    private int _inflowStep = -1;
    private int _missedCalls;
    private int _reading;
    private bool _senses;

    public ParticleMote(MoteConfig mote, SwarmConfig config, MotePorts ports)
        : base(mote, ports)
    {
        _config = config;
        _time = mote.Timetable;
        _sensor = ports.Sensor;
        _particle = new Particle(config);
        _heard = new DuplicateFilter(config.Addresses);
        _slotQ16 = (int)((mote.Address * GoldenRatioQ16) & 0xFFFF);
    }

    /// <summary>What the mote does next. A step's stages come in this order, from <see cref="Measure"/>.</summary>
    private enum Stage
    {
        Measure,
        PostReading,
        ReceiveWeights,
        PostWeights,
        RadioOff,
        AwaitCall,
        MissCall,
    }

    /// <summary>In a step, a receiver only collects the weight that flows to it. A particle also posts its own.</summary>
    private enum Role
    {
        None,
        Receiver,
        Particle,
    }

    protected override void Begin(long nowMs) => AwaitCall(_time.StepEndedBy(nowMs));

    protected override bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        if (header.Kind == FrameKind.Call)
        {
            return TryTakeCall(header, body);
        }

        if (header.Kind != FrameKind.Post || !_post.TryRead(body))
        {
            return false;
        }

        bool isWeights = _post.Type == Post.Weights;
        if (header.Step != _step || _stage > Stage.RadioOff || _role == Role.None)
        {
            return true;
        }

        if (!_heard.TryMark(header.Source, isWeights))
        {
            Health.Replayed++;
        }
        else if (isWeights)
        {
            _particle.AddInflow(_post);
        }
        else if (_role == Role.Particle && _stage <= Stage.PostWeights)
        {
            _particle.Weigh(_post, _call);
        }

        return true;
    }

    protected override void Read(int value, long nowMs) => _reading = value == 0 ? Post.Silent : Post.Detected;

    protected override long NextTickMs() => _nextMs;

    protected override void Tick(long nowMs)
    {
        if (nowMs < _nextMs)
        {
            return;
        }

        // The network's time has jumped, or the mote has been busy for a whole step.
        if (nowMs - _nextMs > _time.StepMs)
        {
            _sensor.Rest();
            AwaitCall(_time.StepEndedBy(nowMs));
            return;
        }

        switch (_stage)
        {
            case Stage.Measure:
                Measure();
                break;
            case Stage.PostReading:
                PostReading();
                break;
            case Stage.ReceiveWeights:
                Listen(true);
                Await(_role == Role.Particle ? Stage.PostWeights : Stage.RadioOff);
                break;
            case Stage.PostWeights:
                PostWeights();
                break;
            case Stage.RadioOff:
                AwaitCall(_step);
                break;
            case Stage.AwaitCall:
                Listen(true);
                Await(Stage.MissCall);
                break;
            default:
                MissCall(nowMs);
                break;
        }
    }

    private bool TryTakeCall(FrameHeader header, BitReader body)
    {
        SwarmConfig config = _config;
        Call call = _heardCall;
        if (header.Source != config.Gateway || !call.TryRead(body, config.MaxRadius))
        {
            return false;
        }

        // The second copy of a call finds the mote in the next step already.
        if (_stage != Stage.MissCall || header.Step < _step)
        {
            return true;
        }

        _missedCalls = 0;
        _heardCall = _call;
        _call = call;

        // A sensor that sees all of the disc, or none of it, would multiply every weight alike, so it does not measure.
        // In a search the former does, since its reading tells the gateway whether a target is there at all.
        long distance = Fixed.Hypot(config.X - call.X, config.Y - call.Y, 0);
        long beyond = distance - config.Outer - call.Radius;
        _senses = beyond < 0 && (call.IsFresh || distance + call.Radius > config.Inner);
        _role = distance >= call.Radius + config.Stride + config.Scatter ? Role.None
            : distance <= call.Radius && (call.IsFresh || _inflowStep == header.Step) && _particle.TryBegin(call) ? Role.Particle
            : Role.Receiver;
        if (!_senses && _role == Role.None)
        {
            // A search may move to anywhere in a step.
            AwaitCall(header.Step + (int)Fixed.Clamp(call.IsFresh ? 1 : beyond / config.Fastest, 1, MaxSleepSteps));
            return true;
        }

        _step = _inflowStep = header.Step + 1;
        _particle.ClearInflow();
        _heard.Clear();
        Listen(false);
        Await(_senses || _role == Role.Particle ? Stage.Measure : Stage.ReceiveWeights);
        return true;
    }

    /// <summary>A rebooted gateway calls at another moment of the step, so missed calls may mean a wrong clock.</summary>
    private void MissCall(long nowMs)
    {
        if (++_missedCalls >= MissedCallLimit && (_missedCalls & (_missedCalls - 1)) == 0)
        {
            Timekeeper.Ask(nowMs);
        }

        AwaitCall(_step + 1);
    }

    private void Measure()
    {
        Listen(_role == Role.Particle);
        _reading = NoReading;
        if (_senses)
        {
            _sensor.Measure();
        }

        Await(_senses ? Stage.PostReading : Stage.ReceiveWeights);
    }

    private void PostReading()
    {
        _sensor.Rest();
        if (_reading != NoReading)
        {
            _post.Type = _reading;
            Broadcast();
            if (_role == Role.Particle)
            {
                _particle.Weigh(_post, _call);
            }
        }

        if (_role != Role.None)
        {
            Await(Stage.ReceiveWeights);
        }
        else
        {
            AwaitCall(_step);
        }
    }

    private void PostWeights()
    {
        if (_particle.TryFinish(_post))
        {
            Broadcast();
            _particle.AddInflow(_post);
        }

        Await(Stage.RadioOff);
    }

    private void Broadcast()
    {
        _post.X = _config.X;
        _post.Y = _config.Y;
        _post.Write(Link.Compose());
        Link.Send(FrameKind.Post, FrameHeader.Everyone, _step);
    }

    /// <summary>Sleeps until the call that follows a step.</summary>
    private void AwaitCall(int step)
    {
        _step = step;
        Listen(false);
        Await(Stage.AwaitCall);
    }

    private void Await(Stage stage)
    {
        Timetable time = _time;
        int readingsEndMs = time.GatherMs + _config.ReadingsMs;
        _stage = stage;
        _nextMs = time.EndOf(_step) + stage switch
        {
            Stage.Measure => 0,
            Stage.PostReading => time.GatherMs + (((long)_config.ReadingsMs * _slotQ16) >> 16),
            Stage.ReceiveWeights => readingsEndMs,
            Stage.PostWeights => readingsEndMs + time.ListenMs + (((long)_config.WeightsMs * _slotQ16) >> 16),
            Stage.RadioOff => time.FilterMs - 1,
            Stage.AwaitCall => time.ScheduleMs - time.ListenMs - Timekeeper.GuardMs,
            _ => time.ScheduleMs + time.ListenMs + Timekeeper.GuardMs,
        };
    }
}
