using NanoMote.Declarations;

namespace System.Device.Gpio;

internal enum PinMode { Input }

#pragma warning disable CS0660, CS0661
internal readonly struct PinValue(bool isHigh)
{
    private readonly bool _isHigh = isHigh;

    public static PinValue High => new(true);

    public static PinValue Low => new(false);

    public static bool operator ==(PinValue a, PinValue b) => a._isHigh == b._isHigh;

    public static bool operator !=(PinValue a, PinValue b) => a._isHigh != b._isHigh;
}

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
