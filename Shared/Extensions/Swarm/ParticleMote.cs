using NanoMote.Coding;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Swarm;

/// <summary>
/// A mote of a swarm. Its distance from the centre of the gateway's call decides its part in the next step: to be a particle,
/// to catch weight that may flow to it, to post its reading, or to sleep until the target could have come near.
/// </summary>
internal sealed class ParticleMote : Mote
{
    private const int MaxNapSteps = 256;
    private const int NoReading = -1;

    // So many missed calls in a row make a mote doubt its clock. It then waits twice as long to doubt it again.
    private const int FirstPatience = 4;

    private readonly SwarmConfig _config;
    private readonly Timetable _time;
    private readonly ISensor _sensor;
    private readonly Particle _particle;
    private readonly RollCall _heard;
    private readonly Post _post = new();

    // This mote's turn within the readings and within the weights.
    private readonly int _turnQ16;

    // The call in force, and room to read another.
    private Call _call = new();
    private Call _heardCall = new();
    private Stage _stage;
    private long _nextMs;

    // The step that the stage belongs to, and the one whose weights the particle has inherited.
    private int _step;
    private int _inheritedStep = -1;
    private int _missedCalls;
    private int _reading;
    private bool _senses;
    private bool _holds;
    private bool _catches;

    public ParticleMote(MoteConfig mote, SwarmConfig config, MotePorts ports)
        : base(mote, ports)
    {
        _config = config;
        _time = mote.Timetable;
        _sensor = ports.Sensor;
        _particle = new Particle(config);
        _heard = new RollCall(config.Addresses);

        // Multiples of the golden ratio spread any run of addresses evenly.
        _turnQ16 = (int)((mote.Address * 40503L) & 0xFFFF);
    }

    /// <summary>What the mote does next. A step's stages come in this order, from <see cref="Measure"/>.</summary>
    private enum Stage
    {
        Measure,
        PostReading,
        Catch,
        PostWeights,
        Rest,
        AwaitCall,
        MissCall,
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
        if (header.Step != _step || _stage > Stage.Rest || !_catches)
        {
            return true;
        }

        if (!_heard.TryMark(header.Source, isWeights))
        {
            Health.Replayed++;
        }
        else if (isWeights)
        {
            _particle.Inherit(_post);
        }
        else if (_holds && _stage <= Stage.PostWeights)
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

        // The time has leapt, or the mote has been busy for a whole step.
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
            case Stage.Catch:
                Listen(true);
                Await(_holds ? Stage.PostWeights : Stage.Rest);
                break;
            case Stage.PostWeights:
                PostWeights();
                break;
            case Stage.Rest:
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

        // The gateway calls twice.
        if (_stage != Stage.MissCall || header.Step < _step)
        {
            return true;
        }

        _missedCalls = 0;
        _heardCall = _call;
        _call = call;

        // A sensor that sees all of the disc, or none of it, would multiply every weight alike. A search needs the former too.
        long distance = Fixed.Hypot(config.X - call.X, config.Y - call.Y, 0);
        long beyond = distance - config.Outer - call.Radius;
        _senses = beyond < 0 && (call.IsFresh || distance + call.Radius > config.Inner);
        _catches = distance < call.Radius + config.Stride + config.Scatter;
        _holds = distance <= call.Radius && (call.IsFresh || _inheritedStep == header.Step) && _particle.TryBegin(call);
        if (!_senses && !_catches)
        {
            // A search may move to anywhere in a step.
            AwaitCall(header.Step + (int)Fixed.Clamp(call.IsFresh ? 1 : beyond / config.Fastest, 1, MaxNapSteps));
            return true;
        }

        _step = _inheritedStep = header.Step + 1;
        _particle.Drain();
        _heard.Clear();
        Listen(false);
        Await(_senses || _holds ? Stage.Measure : Stage.Catch);
        return true;
    }

    /// <summary>In a new epoch the gateway calls at another moment of the step, when this mote is not listening.</summary>
    private void MissCall(long nowMs)
    {
        if (++_missedCalls >= FirstPatience && (_missedCalls & (_missedCalls - 1)) == 0)
        {
            Timekeeper.Ask(nowMs);
        }

        AwaitCall(_step + 1);
    }

    private void Measure()
    {
        Listen(_holds);
        _reading = NoReading;
        if (_senses)
        {
            _sensor.Measure();
        }

        Await(_senses ? Stage.PostReading : Stage.Catch);
    }

    private void PostReading()
    {
        _sensor.Rest();
        if (_reading != NoReading)
        {
            _post.Type = _reading;
            Broadcast();
            if (_holds)
            {
                _particle.Weigh(_post, _call);
            }
        }

        if (_catches)
        {
            Await(Stage.Catch);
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
            _particle.Inherit(_post);
        }

        Await(Stage.Rest);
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
            Stage.PostReading => time.GatherMs + (((long)_config.ReadingsMs * _turnQ16) >> 16),
            Stage.Catch => readingsEndMs,
            Stage.PostWeights => readingsEndMs + time.ListenMs + (((long)_config.WeightsMs * _turnQ16) >> 16),
            Stage.Rest => time.FilterMs - 1,
            Stage.AwaitCall => time.ScheduleMs - time.ListenMs - Timekeeper.SlackMs,
            _ => time.ScheduleMs + time.ListenMs + Timekeeper.SlackMs,
        };
    }
}
