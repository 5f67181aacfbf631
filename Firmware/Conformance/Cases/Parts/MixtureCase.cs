using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>
/// A belief with two modes, one at negative coordinates, goes through k-means and a checkpoint. A Gaussian-sum filter then picks
/// one mode by a range, and a leader that is absent is forgotten in time.
/// </summary>
internal sealed class MixtureCase : Case
{
    private const int Metre = Terrain.Metre;
    private const int Offset = 10 * Metre;
    private const int Step = 1000;

    private readonly SeededRandom _random = new(5);
    private readonly GaussianMixture _belief = new(3);
    private readonly ParticleCloud _cloud = new(96);
    private readonly MotionModel _motion = Models.Of(Motion.Walk);
    private readonly KMeans _clustering = new(3);
    private readonly GaussianSumFilter _bank = new(48);
    private readonly Checkpoint _sent = new(3);
    private readonly Checkpoint _received = new(3);
    private readonly Measurement _range = new(Models.Sensor(Sensing.Range)) { X = -2 * Offset, Y = -Offset };
    private readonly Estimate _estimate = new();
    private readonly byte[] _bytes = new byte[FrameHeader.MaxBodyBytes];
    private readonly BitWriter _writer;
    private readonly BitReader _reader;
    private int _wrongCheckpoints;
    private int _wrongModes;

    public MixtureCase()
        : base("mixtures/checkpoint-and-update")
    {
        _writer = new BitWriter(_bytes);
        _reader = new BitReader(_bytes);
    }

    public override void Run()
    {
        for (int round = 0; round < 8; round++)
        {
            _belief.Count = 2;
            Shape(0, -Offset, 20 + round);
            Shape(1, Offset, 40 - round);
            _belief.Draw(_cloud, _motion, _random);
            _belief.Describe(_estimate);
            _clustering.Run(_cloud, _estimate, _belief);
            Transmit(round);

            _bank.Expand(_belief, _random);
            bool fits = _bank.TryCondition(_range, Offset, Metre / 4);
            _bank.Locate(_estimate);
            _bank.Draw(_cloud, _random);
            Add(_estimate);
            Add(_cloud.X);
            Add(_cloud.Y);
            _wrongModes += fits && Fixed.Hypot(_estimate.X + Offset, _estimate.Y + Offset, 0) < 2 * Metre ? 0 : 1;
        }
    }

    protected override void Check()
    {
        Expect(_wrongCheckpoints == 0, "a checkpoint to arrive as it was sent");
        Expect(_wrongModes == 0, "the range to pick its mode");
    }

    private void Shape(int component, int centre, int weight)
    {
        Gaussian mode = _belief.Components[component];
        _belief.Weights[component] = weight;
        for (int row = 0; row < Gaussian.Size; row++)
        {
            mode.Mean[row] = row < 2 ? centre : centre / 8;
            for (int column = 0; column <= row; column++)
            {
                mode.Factor[(row * Gaussian.Size) + column] = column == row ? Metre : (int)_random.Below(Metre) - (Metre / 2);
            }
        }
    }

    private void Transmit(int round)
    {
        _sent.Step = Step + round;
        _sent.Memory[round % Tracker.MemorySize] = _random.Next() >> 20;
        _sent.Absent.Expire(_sent.Step);
        _sent.Absent.Add(0xFFF0 + round, _sent.Step + (round % 5));
        _sent.Belief.Capture(_belief);
        _writer.Begin(0, _bytes.Length);
        _sent.Write(_writer, _sent.Step + 1);
        int length = _writer.End();
        Add(_bytes, length);

        _reader.Begin(_bytes, 0, length);
        _wrongCheckpoints += _received.TryRead(_reader, _sent.Step + 1) && _received.CompareTo(_sent) == 0 ? 0 : 1;
        _received.Belief.Expand(_belief);
    }
}
