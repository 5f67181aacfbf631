using NanoMote.Deployments;

namespace NanoMote.Planning;

/// <summary>One wire to a GPIO.</summary>
/// <param name="Pin">The GPIO's number.</param>
/// <param name="To">What is at its other end.</param>
internal sealed record Wire(int Pin, string To);

/// <summary>Hands out one board's pins, and refuses those that cannot do what is asked.</summary>
internal sealed class Wiring(string source, string moteId, BoardProfile board)
{
    private readonly Dictionary<int, string> _keys = [];
    private readonly BoardPins _pins = board.Pins;

    public List<Wire> Wires { get; } = [];

    private IEnumerable<int> Inputs => _pins.Free.Concat(_pins.InputOnly);

    public int Output(int pin, string key, string to) =>
        Take(pin, key, to, _pins.Free, _pins.InputOnly.Contains(pin) ? "is input-only, and this must be an output" : null);

    public int Input(int pin, string key, string to) => Take(pin, key, to, Inputs, null);

    public int Analog(int pin, string key, string to) => Take(
        pin, key, to, _pins.Adc1,
        _pins.Adc2.Contains(pin) ? "is on ADC2, which does not work while the radio is on" : "has no ADC");

    public int WakingInput(int pin, string key, string to) => _pins.Wake.Count == 0
        ? throw InputException.AtKey(
            source, "hardware.sleep", $"no pin can wake {board.Name}, so mote {Wording.Quote(moteId)} would "
            + "sleep through its detector's edges. Use the sleep \"none\", the sleep \"light\" with the driver \"polled\", "
            + "or the board esp32-devkit.")
        : Take(pin, key, to, Inputs.Intersect(_pins.Wake), "cannot wake the chip from its sleep");

    private int Take(int pin, string key, string to, IEnumerable<int> able, string? whyUnable)
    {
        string? problem =
            _pins.Flash.Contains(pin) ? "belongs to the flash memory or the PSRAM"
            : _pins.Console.Contains(pin) ? "carries the link to nanoff"
            : !Inputs.Contains(pin) ? "does not exist"
            : !able.Contains(pin) ? whyUnable
            : _keys.TryGetValue(pin, out string? other) ? $"is used twice on mote {Wording.Quote(moteId)}: also as {other}"
            : null;
        if (problem is not null)
        {
            throw InputException.AtKey(source, Wording.Show(key), $"GPIO {pin} of {board.Name} {problem}. "
                + $"Use one of: {string.Join(", ", able.Except(_keys.Keys).Order())}.");
        }

        _keys[pin] = key;
        Wires.Add(new(pin, to));
        return pin;
    }
}
