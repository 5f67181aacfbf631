using System.Device.Adc;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Firmware;

/// <summary>
/// Samples the ADC as fast as the interpreter can for a set time, and gives the mean, for a level, or the root mean square about
/// it, for sound. Samples are taken a few at a time, so that the radio is served in between.
/// </summary>
internal sealed class AdcSensor(Board board) : Sensor(board)
{
    private const int Burst = 16;

    // With 12-bit samples, the sums of this many cannot overflow.
    private const int MaxSamples = 1 << 14;

    private AdcController? _controller;
    private AdcChannel? _channel;
    private bool _isSampling;
    private long _endMs;
    private int _count;
    private long _sum;
    private long _sumOfSquares;

    public override bool AllowsSleep => !_isSampling;

    public override void Close()
    {
        AdcChannel? channel = _channel;
        _channel = null;
        _isSampling = false;
        channel?.Dispose();
    }

    protected override void Open()
    {
        _controller ??= new AdcController();
        _channel = _controller.OpenChannel(Hardware.AdcChannel);
    }

    protected override void Poll(long nowMs)
    {
        if (TakeRequest() || (IsMeasuring && RunsByItself && !_isSampling))
        {
            _isSampling = true;
            _endMs = nowMs + Hardware.SampleMs;
            _sum = _sumOfSquares = _count = 0;
        }

        _isSampling &= IsMeasuring;
        if (!_isSampling)
        {
            return;
        }

        for (int i = 0; i < Burst; i++)
        {
            int sample = _channel!.ReadValue();
            _sum += sample;
            _sumOfSquares += sample * sample;
        }

        _count += Burst;
        NextMs = 0;
        if (_count >= MaxSamples || Board.Clock.NowMs() >= _endMs)
        {
            _isSampling = false;
            Offer(Hardware.CountsOfAdc(Hardware.Driver == SensorDriver.AdcLevel ? (int)(_sum * 1000 / _count) : RmsMilli()));
        }
    }

    private int RmsMilli()
    {
        long varianceTimesCount = ((_sumOfSquares * _count) - (_sum * _sum)) / _count;
        return Fixed.Sqrt(varianceTimesCount * 1_000_000 / _count);
    }
}
