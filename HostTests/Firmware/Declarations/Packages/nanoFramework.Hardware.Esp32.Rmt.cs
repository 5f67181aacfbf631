using System;
using NanoMote.Declarations;

namespace nanoFramework.Hardware.Esp32.Rmt;

internal sealed class RmtSymbol(ushort duration0, bool level0, ushort duration1, bool level1)
{
    public ushort Duration0 => duration0;

    public bool Level0 => level0;

    public ushort Duration1 => duration1;

    public bool Level1 => level1;
}

internal sealed class RmtSymbols
{
    private RmtSymbol? _first;

    public RmtSymbol this[int index] => _first!;

    public void Add(RmtSymbol cmd) => _first ??= cmd;
}

internal sealed class TransmitChannelSettings(int pinNumber)
{
    public int PinNumber => pinNumber;
}

internal sealed class ReceiverChannelSettings(int pinNumber)
{
    public int PinNumber => pinNumber;

    public uint IdleThreshold { get; set; } = 12_000_000;

    public uint FilterThreshold { get; set; } = 1200;

    public bool EnableDemodulation { get; set; } = true;
}

internal sealed class TransmitterChannel : IDisposable
{
    private readonly int _pin;

    public TransmitterChannel(TransmitChannelSettings settings) => Chip.Current.Pins.Claim(_pin = settings.PinNumber);

    public void Send(RmtSymbols symbols, bool waitTxDone) =>
        Chip.Current.Pins.Pulse(_pin, symbols[0].Level0 ? symbols[0].Duration0 : 0);

    public void Dispose() => Chip.Current.Pins.Release(_pin);
}

internal sealed class ReceiverChannel : IDisposable
{
    private readonly ReceiverChannelSettings _settings;

    public ReceiverChannel(ReceiverChannelSettings settings) => Chip.Current.Pins.Claim((_settings = settings).PinNumber);

    public void Start() =>
        Chip.Current.Pins.ArmEcho(_settings.PinNumber, (int)(_settings.IdleThreshold / 1000), _settings.EnableDemodulation);

    public void Stop() => Chip.Current.Pins.DisarmEcho();

    public RmtSymbols? TryGetReceivedSymbols()
    {
        int us = Chip.Current.Pins.TakeEchoUs();
        RmtSymbols symbols = new();
        symbols.Add(new RmtSymbol((ushort)us, true, 0, false));
        return us < 0 ? null : symbols;
    }

    public void Dispose() => Chip.Current.Pins.Release(_settings.PinNumber);
}
