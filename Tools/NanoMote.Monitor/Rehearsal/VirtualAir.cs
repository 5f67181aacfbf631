using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>
/// All that lies between virtual motes: it copies each frame to those in range, less the field's loss, answers their sensors
/// from a simulated target that sets off at <paramref name="startMs"/>, and joins the gateway to its line.
/// </summary>
internal sealed class VirtualAir(
    NetworkPlan plan, Seeds seeds, IGatewayLine line, long startMs, Action<Node, LoopbackMessage> post)
{
    private readonly EndlessWorld _world = new(plan.Field.Deployment, seeds);
    private readonly Random _random = seeds.For(Draw.Radio);
    private readonly byte[] _asked = new byte[LoopbackMessage.MaxBytes / 2];

    // For each sensor that runs by itself and has been started, when it next reads.
    private readonly Dictionary<Node, long> _runningMs = [];

    public void Take(Node sender, LoopbackMessage message)
    {
        switch (message.Kind)
        {
            case LoopbackMessageKind.Frame:
                Broadcast(sender, message);
                break;
            case LoopbackMessageKind.Reading when sender.Sensor is not null:
                Measure(sender, message.AtMs);
                break;
            case LoopbackMessageKind.Rest:
                _runningMs.Remove(sender);
                break;
            case LoopbackMessageKind.Line when sender == plan.Field.Gateway:
                line.Write(message.Body);
                break;
        }
    }

    /// <summary>Passes on what the computer has sent, and what the sensors that run by themselves have read.</summary>
    public void CatchUp(long nowMs)
    {
        if (line.Read(_asked) is > 0 and var count)
        {
            post(plan.Field.Gateway, new(LoopbackMessageKind.Line, nowMs, _asked[..count]));
        }

        foreach ((Node node, long dueMs) in _runningMs.Where(running => running.Value <= nowMs).ToArray())
        {
            Measure(node, dueMs);
        }
    }

    private void Broadcast(Node sender, LoopbackMessage frame)
    {
        RadioSpec radio = plan.Field.Deployment.Radio;
        LoopbackMessage heard = frame with { AtMs = frame.AtMs + ((Airtime.LatencyUs(radio, frame.Body.Length) + 500) / 1000) };
        foreach (Node node in plan.Field.Nodes.Where(node => node != sender))
        {
            if (node.DistanceTo(sender.X, sender.Y) <= radio.RangeM && _random.NextDouble() >= radio.Loss)
            {
                post(node, heard);
            }
        }
    }

    /// <summary>A sensor that runs by itself reads about once a step, out of time with it.</summary>
    private void Measure(Node node, long atMs)
    {
        BoardPlan board = plan.Boards[node.Address];
        if (board.ReadsAtMs(plan.Timetable) is not null)
        {
            _runningMs[node] = atMs + (plan.Timetable.StepMs * 9L / 10);
        }

        post(node, _world.Measure(node, (atMs - startMs) / 1000.0) is { } value
            ? LoopbackMessage.Of(
                LoopbackMessageKind.Reading, atMs + (long)board.DelayMs(value), plan.PlanOf(node.Sensor!).Counts(value))
            : new(LoopbackMessageKind.Reading, atMs, []));
    }
}
