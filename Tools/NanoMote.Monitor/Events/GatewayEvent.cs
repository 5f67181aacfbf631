using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>Something that the gateway has said, or that has happened to the line to it.</summary>
internal abstract record GatewayEvent
{
    /// <summary>When the computer learnt of it, in Unix seconds.</summary>
    public double ArrivedS { get; init; }
}

/// <summary>The line has been opened or lost. The text says which line, or why not.</summary>
internal sealed record LinkEvent(bool IsOpen, string Text) : GatewayEvent;

/// <summary>A line that the board has printed: the firmware's, or the runtime's.</summary>
internal sealed record MessageEvent(string Text) : GatewayEvent;

/// <summary>The log cannot be written, for the reason given; or, with none, it can again.</summary>
internal sealed record LogEvent(string? Problem) : GatewayEvent;

/// <summary>Records are missing here, or the gateway has started again.</summary>
internal sealed record GapEvent(int Records, bool IsRestart) : GatewayEvent;

/// <summary>A sound record of a version that this program cannot read.</summary>
internal sealed record UnreadableEvent(int Version) : GatewayEvent;

/// <summary>What a record says about a step.</summary>
internal abstract record StepEvent : GatewayEvent
{
    public int Step { get; init; }

    /// <summary>When that step ended, in Unix seconds by the computer's clock.</summary>
    public double TimeS { get; init; }
}

internal sealed record HelloEvent(int Network, int FieldDigest, int Seed) : StepEvent;

/// <param name="Point">In metres and Unix seconds.</param>
/// <param name="Exact">The same in the motes' own integers.</param>
/// <param name="IsLocal">Whether it is a rough one from between two exchanges, which a later estimate supersedes.</param>
internal sealed record EstimateEvent(TrackPoint Point, ExactEstimate Exact, bool IsLocal) : StepEvent;

/// <summary>These sensors are to measure in so many steps after this one. With none, a search has been called.</summary>
internal sealed record ScheduleEvent(IReadOnlyList<Node> Sensors, int Steps) : StepEvent;

internal sealed record HealthEvent(Node Mote, IReadOnlyList<int> Values) : StepEvent
{
    /// <summary>The released name of each <see cref="HealthFigure"/>, in its order: in CSV, in MQTT and on the page.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        "uptime_s", "resets", "free_heap_bytes", "worst_step_ms", "sensor_failures", "radio_failures", "radio_drops",
        "clock_error_us", "clock_age_s", "measured_steps", "malformed", "foreign", "unsealed", "replayed", "late", "undelivered",
        "overruns",
    ];

    public int this[HealthFigure figure] => Values[(int)figure];
}

/// <summary>The readings of a sensor that a filter has judged since the last such event, and those that it rejected.</summary>
internal sealed record GateResultsEvent(Node Sensor, int Judged, int Rejected) : StepEvent;

/// <summary>What a sensor reported, whether or not a filter used it. Each comes once.</summary>
internal sealed record SampleEvent(SensorSample Sample, Reading Reading) : StepEvent;

/// <summary>The readings with which the gateway's own filter took a step.</summary>
internal sealed record FilterStepEvent(int Target, bool Coasts, IReadOnlyList<SensorSample> Samples) : StepEvent;

/// <summary>The gateway's filter has started from a checkpoint or, with none, has no track.</summary>
internal sealed record FilterStartEvent(int Target, int Seed, Checkpoint? Checkpoint) : StepEvent;

/// <summary>A reading as a filter takes it: see <see cref="Measurement"/>.</summary>
internal readonly record struct SensorSample(Node Sensor, int Counts, int AgeQ8, int Slack)
{
    /// <summary>In the sensor's unit, for a step that ended at a time.</summary>
    public Reading ToReading(NetworkPlan plan, double stepEndS) => new(
        stepEndS - (AgeQ8 * plan.Field.Deployment.StepS / Units.StepQ8), Sensor.Id,
        Counts / plan.PlanOf(Sensor.Sensor!).CountsPerUnit);
}

internal readonly record struct ExactEstimate(TrackState State, int X, int Y, int U, int V, long VarX, long CovXY, long VarY)
{
    public static ExactEstimate Of(TrackState state, Estimate of) =>
        new(state, of.X, of.Y, of.U, of.V, of.VarX, of.CovXY, of.VarY);

    public TrackPoint ToTrackPoint(FieldScale scale, int target, double timeS)
    {
        Estimate estimate = new() { X = X, Y = Y, U = U, V = V, VarX = VarX, CovXY = CovXY, VarY = VarY };
        return scale.ToTrackPoint(timeS, State, estimate) with { Target = target };
    }
}
