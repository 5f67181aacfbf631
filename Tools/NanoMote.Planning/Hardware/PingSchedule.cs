using NanoMote.Deployments;

namespace NanoMote.Planning;

/// <summary>Gives ultrasonic sensors within earshot of each other different slots of a step, by greedy colouring.</summary>
internal sealed class PingSchedule
{
    // The HC-SR04's own range, and the pause that lets a room fall quiet.
    private const double UsualRangeM = 4;
    private const int UsualSlotMs = 60;

    // Twice the board's timer tick: once for a late start, and once for clocks that disagree.
    private const int MinSpareMs = 20;

    // The driver knows that an echo has ended only when as long again has passed, and then has to be polled.
    private const int PollMs = 12;

    private readonly Dictionary<Node, int> _slots = [];
    private readonly int _lastSlotMs;

    public PingSchedule(Field field, HardwareSpec hardware, int stepMs, IReadOnlyList<Node> pingers)
    {
        double rangeM = pingers.Select(RangeM).DefaultIfEmpty().Max();
        double earshotM = hardware.EarshotM ?? (2 * rangeM);
        foreach (Node node in pingers)
        {
            HashSet<int> taken =
                [.. field.SensorIndex.Within(node.X, node.Y, earshotM).Select(near => _slots.GetValueOrDefault(near, -1))];
            _slots[node] = Enumerable.Range(0, taken.Count + 1).First(slot => !taken.Contains(slot));
        }

        int count = _slots.Values.DefaultIfEmpty().Max() + 1;
        int echoMs = (int)Math.Ceiling(EchoMs(rangeM, hardware.AirC));
        int minMs = echoMs + MinSpareMs;
        _lastSlotMs = (2 * echoMs) + PollMs;
        SlotMs = hardware.PingSlotS is { } slotS
            ? (int)Math.Round(slotS * 1000)
            : Math.Max(minMs, Math.Min(UsualSlotMs, (stepMs - 1 - _lastSlotMs) / Math.Max(count - 1, 1)));
        LateMs = (SlotMs - echoMs) / 2;
        string source = field.Deployment.Source;
        if (pingers.Count > 0 && SlotMs < minMs)
        {
            throw InputException.AtKey(
                source, "hardware.ping_slot_s", $"an echo from {Wording.Number(rangeM)} m takes {echoMs} ms, "
                + $"and timers need {MinSpareMs} ms more. Raise it to {minMs / 1000.0}, or lower the model's max_range_m.");
        }

        if (pingers.Count > 0 && LeadMs(count - 1) >= stepMs)
        {
            throw InputException.AtKey(source, "step_s", $"ultrasonic sensors within earshot of each other need {count} slots of "
                + $"{SlotMs} ms in a step. Raise it to {(LeadMs(count - 1) + 1) / 1000.0}, or lower hardware.earshot_m.");
        }
    }

    public int SlotMs { get; }

    /// <summary>How late a ping may start, and still end in its slot.</summary>
    public int LateMs { get; }

    public static double EchoMs(double rangeM, double airC) => 2000 * rangeM / (331.3 * Math.Sqrt(1 + (airC / 273.15)));

    public static double RangeM(Node node) => Math.Min(((RangeSpec)node.Sensor!.Model).MaxRangeM ?? UsualRangeM, 100);

    /// <summary>How long before the end of a step a slot starts.</summary>
    public int LeadMs(int slot) => (slot * SlotMs) + _lastSlotMs;

    public int SlotOf(Node node) => _slots[node];
}
