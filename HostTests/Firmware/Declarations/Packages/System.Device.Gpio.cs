using NanoMote.Declarations;

namespace System.Device.Gpio;

internal enum PinMode { Input }

// Upstream's is a struct with the same comparisons.
internal enum PinValue { Low, High }

internal delegate void PinValueChangedEventHandler(object sender, PinValueChangedEventArgs e);

internal sealed class PinValueChangedEventArgs;

internal sealed class GpioController
{
    public GpioPin OpenPin(int pinNumber, PinMode mode)
    {
        Chip.Current.Pins.Claim(pinNumber);
        return new GpioPin(pinNumber);
    }

    public void ClosePin(int pinNumber) => Chip.Current.Pins.Release(pinNumber);
}

internal sealed class GpioPin(int number)
{
    public event PinValueChangedEventHandler ValueChanged
    {
        add => Chip.Current.Pins.Watch(number, () => value(this, new PinValueChangedEventArgs()));
        remove => throw new NotSupportedException();
    }

    public PinValue Read() => Chip.Current.Pins.Read(number) ? PinValue.High : PinValue.Low;
}
