using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Conformance;

/// <summary>The far end of the gateway's stream. Every record goes into the digest, and the estimates are scored.</summary>
internal sealed class Computer : IBytePort
{
    private const int SurveySteps = 5;

    private readonly NetworkCase _world;
    private readonly byte[] _frame = new byte[FrameHeader.Bytes + 2 + FrameHeader.TagBytes];
    private readonly byte[] _tag = new byte[FrameHeader.TagBytes];
    private readonly byte[] _escaped = new byte[2];
    private readonly FrameHeader _header = new();
    private readonly Estimate _estimate = new();
    private readonly BitWriter _body;
    private readonly BitReader _payload;

    // A bit for each address.
    private int _healthy;
    private int _sampled;

    public Computer(NetworkCase world)
    {
        _world = world;
        _body = new BitWriter(_frame);
        _payload = new BitReader(_frame);
    }

    public bool HeardEveryone => (_healthy & _sampled) == (1 << Terrain.Count) - 1;

    public void Write(byte[] bytes, int length)
    {
        _world.Add(bytes, length);
        _payload.Begin(bytes, 3, length);
        var kind = (RecordKind)_payload.Read(8);
        _payload.Read32();
        int step = _payload.Read32();
        int subject = _payload.Read(16);
        _healthy |= kind == RecordKind.Health ? 1 << subject : 0;
        _sampled |= kind == RecordKind.Sample ? 1 << subject : 0;
        if (kind == RecordKind.Estimate)
        {
            _estimate.X = _payload.Read32();
            _estimate.Y = _payload.Read32();
            _world.Score(step, (TrackState)(subject & 255), _estimate, _world.NowMs - ((long)step * Terrain.StepMs));
        }
    }

    /// <summary>The counter's bytes are the two that must be escaped.</summary>
    public void AskForSurvey(CommandInlet inlet, IAuthenticator authenticator, int step)
    {
        int end = _frame.Length - _tag.Length;
        _header.Kind = FrameKind.Survey;
        _header.Network = Blueprint.Network;
        _header.Source = SurveyMessage.Computer;
        _header.Destination = Blueprint.Gateway;
        _header.Counter = (CommandInlet.End << 8) | CommandInlet.Escape;
        _header.Step = step;
        _header.Write(_frame);
        _body.Begin(FrameHeader.Bytes, end);
        SurveyMessage.Write(_body, SurveySteps);
        authenticator.Compute(_frame, end, _tag);
        System.Array.Copy(_tag, 0, _frame, end, _tag.Length);
        for (int i = 0; i < _frame.Length; i++)
        {
            int value = (256 * _frame[i]) >> 8;
            bool isSpecial = value == CommandInlet.End || value == CommandInlet.Escape;
            _escaped[0] = (byte)(isSpecial ? CommandInlet.Escape : value);
            _escaped[1] = (byte)(value == CommandInlet.End ? CommandInlet.EscapedEnd : CommandInlet.EscapedEscape);
            inlet.OnBytes(_escaped, isSpecial ? 2 : 1);
        }

        _escaped[0] = CommandInlet.End;
        inlet.OnBytes(_escaped, 1);
    }
}
