using NanoMote.Coding;
using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>
/// The radio channel: ESP-NOW broadcast at 1 Mbit/s. A sender waits until the air around it is free; then every board in
/// range that listens gets the frame, unless it loses it.
/// </summary>
internal sealed class Air(Field field, EventQueue events, Random random)
{
    private const int PreambleUs = 192;
    private const int ByteUs = 8;
    private const int GapUs = 50;

    private readonly RadioSpec _radio = field.Deployment.Radio;
    private readonly PointIndex<Site> _sites = new(field.Sites, site => (site.X, site.Y));
    private readonly int[]?[] _neighbours = new int[field.Sites.Count][];
    private readonly long[] _freeAtUs = new long[field.Sites.Count];

    /// <summary>The boards, by address.</summary>
    public SimulatedBoard[] Boards { get; } = new SimulatedBoard[field.Sites.Count];

    public Traffic Traffic { get; } = new();

    /// <summary>Sees each frame as it is sent, with the time at which it starts.</summary>
    public Action<long, byte[]>? Sniffer { get; set; }

    public void Send(Site sender, ReadOnlySpan<byte> payload)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(payload.Length, FrameHeader.MostFrameBytes);
        byte[] frame = payload.ToArray();
        int[] inRange = _neighbours[sender.Address] ??= [.. _sites.Within(sender.X, sender.Y, _radio.RangeM).Select(site => site.Address)];
        long startUs = Math.Max(events.NowUs, _freeAtUs[sender.Address]) + GapUs;
        long endUs = startUs + PreambleUs + (ByteUs * (frame.Length + Traffic.FramingBytes));
        foreach (int address in inRange)
        {
            _freeAtUs[address] = Math.Max(_freeAtUs[address], endUs);
        }

        Traffic.Count(frame);
        Sniffer?.Invoke(startUs, frame);
        events.Schedule(endUs + (long)(_radio.DelayS * 1e6), new Arrival(this, frame, inRange), sender.Address);
    }

    private void Deliver(byte[] frame, int[] inRange, int sender)
    {
        foreach (int address in inRange)
        {
            if (Boards[address].IsListening && address != sender && (_radio.Loss == 0 || random.NextDouble() >= _radio.Loss))
            {
                Boards[address].Receive(frame);
            }
        }
    }

    private sealed class Arrival(Air air, byte[] frame, int[] inRange) : ISimulatedEvent
    {
        public void Fire(int tag) => air.Deliver(frame, inRange, tag);
    }
}
