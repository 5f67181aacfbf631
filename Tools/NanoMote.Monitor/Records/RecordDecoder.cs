using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>
/// Reads a stream's records in their order. One of an unknown kind, or that makes no sense in this field, is left out.
/// </summary>
internal sealed class RecordDecoder(NetworkPlan plan)
{
    private const int RememberedSteps = 64;

    private readonly StepClock _clock = new(plan.Timetable.StepMs);

    // A sensor may repeat a sample in its next report. For each sensor: the steps last seen, by their remainder.
    private readonly int[]?[] _sampled = new int[plan.Field.Nodes.Count][];
    private int? _expected;

    public List<GatewayEvent> Decode(StreamRecord record, long arrivedMs)
    {
        double arrivedS = arrivedMs / 1000.0;
        if (record.Version != RecordWriter.Version)
        {
            return [new UnreadableEvent(record.Version) { ArrivedS = arrivedS }];
        }

        List<GatewayEvent> events = [];
        if (_expected is { } expected && record.Sequence != expected)
        {
            bool isRestart = record is { Sequence: 0, Kind: RecordKind.Hello };
            events.Add(new GapEvent(isRestart ? 0 : (record.Sequence - expected) & 0xFFFF, isRestart) { ArrivedS = arrivedS });
        }

        _expected = (record.Sequence + 1) & 0xFFFF;
        BitReader bits = record.OpenPayload();
        int step = bits.Read32();
        if (record.Kind == RecordKind.Hello)
        {
            _clock.Hear(step, bits.Read(24), arrivedMs);
        }

        double timeS = _clock.EndOf(step, arrivedMs);
        if (Read(record.Kind, bits, step, timeS) is { } read && !bits.Failed)
        {
            events.Add(read with { ArrivedS = arrivedS, Step = step, TimeS = timeS });
        }
        else if (record.Kind is RecordKind.FilterStep or RecordKind.Checkpoint or RecordKind.Reseed)
        {
            events.Add(new GapEvent(1, false) { ArrivedS = arrivedS });
        }

        return events;
    }

    private static long Read64(BitReader bits) => ((long)bits.Read32() << 32) | (uint)bits.Read32();

    private static FilterStartEvent? ReadCheckpoint(BitReader bits, int step)
    {
        FilterStartEvent start = new(bits.Read(8), bits.Read32(), new Checkpoint(1));
        return start.Checkpoint!.TryRead(bits, step) ? start : null;
    }

    private StepEvent? Read(RecordKind kind, BitReader bits, int step, double timeS) => kind switch
    {
        RecordKind.Hello => new HelloEvent(bits.Read(16), bits.Read32(), bits.Read32()),
        RecordKind.Estimate or RecordKind.LocalEstimate => ReadEstimate(bits, timeS, kind == RecordKind.LocalEstimate),
        RecordKind.Schedule => ReadSchedule(bits),
        RecordKind.Health => ReadHealth(bits),
        RecordKind.GateResults => ReadGateResults(bits),
        RecordKind.Sample => ReadSample(bits, step, timeS),
        RecordKind.FilterStep => ReadFilterStep(bits),
        RecordKind.Checkpoint => ReadCheckpoint(bits, step),
        RecordKind.Reseed => new FilterStartEvent(bits.Read(8), bits.Read32(), null),
        _ => null,
    };

    private Node? MoteAt(int address) => plan.Field.Nodes.ElementAtOrDefault(address);

    private Node? SensorAt(int address) => MoteAt(address) is { Sensor: not null } node ? node : null;

    private EstimateEvent? ReadEstimate(BitReader bits, double timeS, bool isLocal)
    {
        int target = bits.Read(8);
        ExactEstimate exact = new(
            (TrackState)bits.Read(8), bits.Read32(), bits.Read32(), bits.Read32(), bits.Read32(),
            Read64(bits), Read64(bits), Read64(bits));
        return Enum.IsDefined(exact.State) && exact is { VarX: >= 0, VarY: >= 0 }
            ? new(exact.ToTrackPoint(plan.Scale, target, timeS), exact, isLocal)
            : null;
    }

    private ScheduleEvent? ReadSchedule(BitReader bits)
    {
        ScheduleMessage schedule = new(ScheduleMessage.MaxSensors);
        return schedule.TryRead(bits)
            ? new([.. schedule.Sensors.Take(schedule.Count).Select(SensorAt).OfType<Node>()], schedule.Steps)
            : null;
    }

    /// <summary>Figures that newer firmware has added at the end are ignored.</summary>
    private HealthEvent? ReadHealth(BitReader bits)
    {
        Node? mote = MoteAt(bits.Read(16));
        HealthMessage health = new();
        health.TryRead(bits);
        return mote is null ? null : new(mote, health.Values);
    }

    private GateResultsEvent? ReadGateResults(BitReader bits)
    {
        (Node? sensor, int rejected, int judged) = (SensorAt(bits.Read(16)), bits.Read(16), bits.Read(16));
        return sensor is null || rejected > judged ? null : new(sensor, judged, rejected);
    }

    private SampleEvent? ReadSample(BitReader bits, int step, double timeS)
    {
        (Node? sensor, long packed) = (SensorAt(bits.Read(16)), Sample.Read(bits));
        if (sensor is null)
        {
            return null;
        }

        ref int seen =
            ref (_sampled[sensor.Address] ??= [.. Enumerable.Repeat(-1, RememberedSteps)])[step & (RememberedSteps - 1)];
        if (seen == step)
        {
            return null;
        }

        seen = step;
        long counts = (long)Sample.Value(packed) * plan.PlanOf(sensor.Sensor!).Quantum;
        SensorSample sample =
            new(sensor, (int)Math.Clamp(counts, -Units.ReadingLimit, Units.ReadingLimit), Sample.AgeQ8(packed), 0);
        return new(sample, sample.ToReading(plan, timeS));
    }

    private FilterStepEvent? ReadFilterStep(BitReader bits)
    {
        (int target, bool coasts, int count) = (bits.Read(8), bits.ReadFlag(), bits.Read(7));
        List<SensorSample> samples = [];
        while (samples.Count < count)
        {
            (Node? sensor, int ageQ8, int counts, int slack) =
                (SensorAt(bits.Read(16)), bits.Read(8), bits.Read32(), bits.Read32());
            if (sensor is null || counts is < -Units.ReadingLimit or > Units.ReadingLimit || slack is < 0 or > Units.Span)
            {
                return null;
            }

            samples.Add(new(sensor, counts, ageQ8, slack));
        }

        return new(target, coasts, samples);
    }
}
