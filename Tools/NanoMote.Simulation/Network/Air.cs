using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>
/// The radio channel: ESP-NOW broadcast at 1 Mbit/s. A sender waits until the air around it is free; then every board in
/// range that listens gets the frame, unless a fault takes it.
/// </summary>
internal sealed class Air(Field field, EventQueue events, Random random)
{
    // Senders that wait for the same free air each draw one of so many slots.
    private const int BackOffSlots = 32;

    private readonly RadioSpec _radio = field.Deployment.Radio;
    private readonly FaultSpec _faults = field.Deployment.Faults;
    private readonly PointIndex<Node> _nodes = new(field.Nodes, node => (node.X, node.Y));
    private readonly int[]?[] _neighbours = new int[field.Nodes.Count][];
    private readonly int[]? _everyone = AllHearAll(field) ? [.. Enumerable.Range(0, field.Nodes.Count)] : null;
    private readonly Transmission?[] _lastHeard = new Transmission[field.Nodes.Count];
    private readonly List<Transmission> _onAir = [];
    private readonly Fading _fading = new(field.Deployment.Faults, field.Nodes.Count, random);
    private readonly Partition[] _partitions = Partition.AllOf(field);

    /// <summary>The boards, by address.</summary>
    public SimulatedBoard[] Boards { get; } = new SimulatedBoard[field.Nodes.Count];

    /// <summary>Whether each board listens. It spares a frame a visit to each of the thousands that do not.</summary>
    public bool[] Listening { get; } = new bool[field.Nodes.Count];

    public Traffic Traffic { get; } = new();

    /// <summary>Sees each frame as it is sent, with the time at which it starts.</summary>
    public Action<long, byte[]>? Sniffer { get; set; }

    /// <summary>Sends a frame, and keeps the array.</summary>
    public void Send(Node sender, byte[] frame)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(frame.Length, FrameHeader.MaxFrameBytes);
        int[] inRange = _neighbours[sender.Address] ??=
            _everyone ?? [.. _nodes.Within(sender.X, sender.Y, _radio.RangeM).Select(node => node.Address)];
        Transmission sent = new(this, sender, frame, inRange, StartUs(sender));
        foreach (int address in inRange)
        {
            if (_lastHeard[address] is not { } last || last.EndUs < sent.EndUs)
            {
                _lastHeard[address] = sent;
            }
        }

        if (_faults.Collisions)
        {
            FindRivals(sent);
        }

        Observe(sent.StartUs, frame);
        events.Schedule(sent.EndUs + Airtime.DelayUs(_radio), sent, Transmission.ToAll);
    }

    /// <summary>Counts a frame, and shows it to the sniffer.</summary>
    public void Observe(long startUs, byte[] frame)
    {
        Traffic.Count(frame);
        Sniffer?.Invoke(startUs, frame);
    }

    private static bool AllHearAll(Field field) => field.LinkM >= double.Hypot(
        field.Nodes[^1].X - field.Nodes[0].X, field.Nodes.Max(node => node.Y) - field.Nodes.Min(node => node.Y));

    private long StartUs(Node sender)
    {
        if (_lastHeard[sender.Address] is not { } last)
        {
            return events.NowUs + Airtime.GapUs;
        }

        bool sameSlot = _faults.Collisions && last.StartUs > events.NowUs && last.Sender != sender
            && !_onAir.Exists(other => other.Sender == sender && other.EndUs > last.StartUs) && random.Next(BackOffSlots) == 0;
        return sameSlot ? last.StartUs : Math.Max(events.NowUs, last.EndUs) + Airtime.GapUs;
    }

    private void FindRivals(Transmission sent)
    {
        _onAir.RemoveAll(other => other.EndUs <= events.NowUs);
        foreach (Transmission other in _onAir.Where(other => other.StartUs < sent.EndUs && sent.StartUs < other.EndUs))
        {
            (other.Rivals ??= []).Add(sent.Sender);
            (sent.Rivals ??= []).Add(other.Sender);
        }

        _onAir.Add(sent);
    }

    private void Deliver(Transmission sent)
    {
        bool[] listening = Listening;
        foreach (int address in sent.InRange)
        {
            if (!listening[address] && WorkLog.IsMetered && address != sent.Sender.Address)
            {
                Boards[address].Receive(sent.Frame);
            }
            else if (listening[address] && address != sent.Sender.Address && !IsLost(sent, address))
            {
                Pass(sent, address);
            }
        }
    }

    private void Pass(Transmission sent, int address)
    {
        if (Happens(_faults.Duplicates))
        {
            HoldUp(sent, address);
        }

        if (Happens(_faults.Reordering))
        {
            HoldUp(sent, address);
        }
        else
        {
            Boards[address].Receive(sent.Frame);
        }
    }

    private bool IsLost(Transmission sent, int address) =>
        Happens(_radio.Loss)
        || IsCut(sent.Sender.Address, address, sent.StartUs)
        || (sent.Rivals != null && IsJammed(sent, field.Nodes[address]))
        || _fading.IsDeaf(address, events.NowUs);

    /// <summary>A receiver that is itself sending is its own rival.</summary>
    private bool IsJammed(Transmission sent, Node receiver) => sent.Rivals!.Exists(rival =>
        rival.DistanceTo(receiver.X, receiver.Y) <= _radio.RangeM && !IsCut(rival.Address, receiver.Address, sent.StartUs));

    private bool IsCut(int sender, int receiver, long timeUs)
    {
        foreach (Partition partition in _partitions)
        {
            if (partition.Separates(sender, receiver, timeUs))
            {
                return true;
            }
        }

        return false;
    }

    private bool Happens(double chance) => chance != 0 && random.NextDouble() < chance;

    private void HoldUp(Transmission sent, int address) =>
        events.Schedule(events.NowUs + (long)(random.NextDouble() * _faults.LateS * 1e6), sent, address);

    /// <summary>
    /// A frame on its way. As an event, it arrives at every board in range, or late at the one that the token names.
    /// </summary>
    private sealed class Transmission(Air air, Node sender, byte[] frame, int[] inRange, long startUs) : ISimulatedEvent
    {
        public const int ToAll = -1;

        public Node Sender => sender;

        public byte[] Frame => frame;

        public int[] InRange => inRange;

        public long StartUs => startUs;

        public long EndUs { get; } = startUs + Airtime.Us(frame.Length);

        /// <summary>The senders of the frames that overlap this one in time.</summary>
        public List<Node>? Rivals { get; set; }

        public void Fire(int token)
        {
            if (token == ToAll)
            {
                air.Deliver(this);
            }
            else
            {
                air.Boards[token].Receive(frame);
            }
        }
    }
}
