using NanoMote.Coding;
using NanoMote.Estimation;

namespace NanoMote.Leaders;

/// <summary>
/// The uplink of a gateway with a computer attached. Give it to <see cref="LeaderMote"/>, which then also sends telemetry,
/// schedules and what a replay needs through it. docs/uplink.md has the records.
/// </summary>
internal class GatewayStream(IBytePort port) : IUplink
{
    private const int FirstTarget = 1;

    private readonly RecordWriter _record = new();
    private readonly IBytePort _port = port;

    public virtual void Publish(int step, TrackState state, Estimate estimate) =>
        Write(RecordKind.Estimate, step, state, estimate);

    public virtual void PublishLocal(int step, Estimate estimate) =>
        Write(RecordKind.LocalEstimate, step, TrackState.Tracking, estimate);

    public void Hello(int step, long intoStepMs, int network, LeaderConfig config)
    {
        BitWriter bits = Compose(step);
        bits.Write(intoStepMs, 24);
        bits.Write(network, 16);
        bits.Write32(config.FieldDigest);
        bits.Write32(config.Seed);
        Send(RecordKind.Hello);
    }

    public void Schedule(int step, ScheduleMessage schedule)
    {
        schedule.Write(Compose(step));
        Send(RecordKind.Schedule);
    }

    /// <summary>Records the readings with which the filter is about to take a step.</summary>
    public void FilterStep(int step, ReadingSet readings, bool coasts, Neighbourhood known)
    {
        BitWriter bits = Compose(step);
        bits.Write((FirstTarget << 8) | (coasts ? 128 : 0) | readings.Count, 16);
        for (int i = 0; i < readings.Count; i++)
        {
            Measurement reading = readings.Items[i];
            bits.Write((known.SensorAddress[reading.Sensor] << 8) | reading.AgeQ8, 24);
            bits.Write32(reading.Value);
            bits.Write32(reading.Slack);
        }

        Send(RecordKind.FilterStep);
    }

    public void Resumed(Checkpointer checkpointer)
    {
        BitWriter bits = ComposeStart(checkpointer.Kept.Step, checkpointer.Seed);
        checkpointer.Kept.Write(bits, checkpointer.Kept.Step);
        Send(RecordKind.Checkpoint);
    }

    public void Reseeded(int step, int seed)
    {
        ComposeStart(step, seed);
        Send(RecordKind.Reseed);
    }

    /// <summary>Sends a payload that another mote may have written.</summary>
    public void Pass(RecordKind kind, byte[] payload, int start, int length) =>
        _port.Write(_record.Bytes, _record.Finish(kind, payload, start, length));

    private static void Write64(BitWriter bits, long value)
    {
        bits.Write32((int)(value >> 32));
        bits.Write32(unchecked((int)value));
    }

    private void Write(RecordKind kind, int step, TrackState state, Estimate estimate)
    {
        BitWriter bits = Compose(step);
        bits.Write((estimate.Target << 8) | (int)state, 16);
        bits.Write32(estimate.X);
        bits.Write32(estimate.Y);
        bits.Write32(estimate.U);
        bits.Write32(estimate.V);
        Write64(bits, estimate.VarX);
        Write64(bits, estimate.CovXY);
        Write64(bits, estimate.VarY);
        Send(kind);
    }

    private BitWriter ComposeStart(int step, int seed)
    {
        BitWriter bits = Compose(step);
        bits.Write(FirstTarget, 8);
        bits.Write32(seed);
        return bits;
    }

    private BitWriter Compose(int step)
    {
        BitWriter bits = _record.Compose();
        bits.Write32(step);
        return bits;
    }

    private void Send(RecordKind kind) => _port.Write(_record.Bytes, _record.Finish(kind));
}
