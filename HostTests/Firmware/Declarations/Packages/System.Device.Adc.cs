using NanoMote.Declarations;

namespace System.Device.Adc;

internal sealed class AdcController
{
    public AdcChannel OpenChannel(int channelNumber) => new(channelNumber);
}

internal sealed class AdcChannel(int number) : IDisposable
{
    public int ReadValue() => Chip.Current.Pins.ReadAdc(number);

    public void Dispose()
    {
    }
}
