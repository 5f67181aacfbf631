using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>Writes numbers and messages of every size and reads them back, then has the decoders read random bytes.</summary>
internal sealed class BitStreamCase : Case
{
    private readonly SeededRandom _random = new(3);
    private readonly byte[] _bytes = new byte[FrameHeader.MaxFrameBytes];
    private readonly BitWriter _writer;
    private readonly BitReader _reader;
    private readonly FrameHeader _header = new();
    private readonly ReadingsMessage _readings = new();
    private readonly ReportMessage _report = new(ReportMessage.MaxSteps);
    private readonly ScheduleMessage _schedule = new(ScheduleMessage.MaxSensors);
    private readonly RouteMessage _route = new(RouteMessage.MaxHops);
    private readonly EstimatesMessage _estimates = new(EstimatesMessage.MaxSteps);
    private readonly Checkpoint _checkpoint = new(3);
    private readonly Estimate _estimate = new();
    private int _wrongValues;

    public BitStreamCase()
        : base("coding/bits-and-messages")
    {
        _writer = new BitWriter(_bytes);
        _reader = new BitReader(_bytes);
    }

    public override void Run()
    {
        RoundTrip(Sample.MaxValue, 11);
        RoundTrip(-Sample.MaxValue, 0);
        for (int i = 0; i < 116; i++)
        {
            RoundTrip(_random.Next() >> (3 + (i % 29)), i % 12);
        }

        for (int length = 0; length < 64; length++)
        {
            for (int i = 0; i < FrameHeader.Bytes + length; i++)
            {
                _bytes[i] = (byte)_random.Next();
            }

            ReadHeader();
            ReadMessages(length);
        }
    }

    protected override void Check() => Expect(_wrongValues == 0, "to read what was written");

    private void RoundTrip(int value, int order)
    {
        int address = (int)_random.Below(FrameHeader.Everyone);
        long sample = Sample.Of(value, address & 255);
        _readings.Count = 0;
        _readings.Add(address, sample);
        _writer.Begin(0, _bytes.Length);
        _writer.Write(value & 0xFFFFFF, 24);
        _writer.WriteFlag(value < 0);
        _writer.WriteSigned(value, order);
        _writer.WriteCount(value & 0x3FFFFFFF, order);
        _readings.Write(_writer, 0x8000);
        int length = _writer.End();
        Add(_bytes, length);

        _reader.Begin(_bytes, 0, length);
        bool same = _reader.Read(24) == (value & 0xFFFFFF) && _reader.ReadFlag() == value < 0
            && _reader.ReadSigned(order) == value && _reader.ReadCount(order) == (value & 0x3FFFFFFF)
            && _readings.TryRead(_reader, 0x8000) && _readings.Sensors[0] == address && _readings.Samples[0] == sample;
        _wrongValues += same ? 0 : 1;
    }

    private void ReadHeader()
    {
        Add(_header.TryRead(_bytes) ? 1 : 0);
        Add((int)_header.Kind);
        Add(_header.Network);
        Add(FrameHeader.DestinationOf(_bytes));
        Add(_header.Source);
        Add(_header.Counter);
        Add(_header.Step);
    }

    private void ReadMessages(int length)
    {
        Add(_readings.TryRead(Body(length), 0x8000) ? 1 : 0);
        Add(_readings.Sensors);
        Add(_report.TryRead(Body(length)) ? 1 : 0);
        Add(_report.Samples[0]);
        Add(_schedule.TryRead(Body(length)) ? 1 : 0);
        Add(_schedule.Sensors);
        Add(_route.TryRead(Body(length)) ? 1 : 0);
        Add(_route.Hops);
        Add(_estimates.TryRead(Body(length), 1000) ? 1 : 0);
        Add((int)_estimates.Get(0, _estimate));
        Add(_estimate);
        Add(_checkpoint.TryRead(Body(length), 1000) ? 1 : 0);
        Add(_checkpoint.Digest());
    }

    private BitReader Body(int length)
    {
        _reader.Begin(_bytes, FrameHeader.Bytes, FrameHeader.Bytes + length);
        return _reader;
    }
}
