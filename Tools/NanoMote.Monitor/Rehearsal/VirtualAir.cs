using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>
/// All that lies between virtual motes: it copies each frame to those in range, less the field's loss, answers their sensors
/// from a simulated target that sets off at <paramref name="startMs"/>, and joins the gateway to its line.
/// </summary>
internal sealed class VirtualAir(NetworkPlan plan, Seeds seeds, IGatewayLine line, long startMs, Action<Site, Parcel> post)
{
    private readonly EndlessWorld _world = new(plan.Field.Deployment, seeds);
    private readonly Random _random = seeds.For(Draw.Radio);
    private readonly byte[] _asked = new byte[Parcel.MostBytes / 2];

    // For each sensor that runs by itself and has been started, when it next reads.
    private readonly Dictionary<Site, long> _runningMs = [];

    public void Take(Site sender, Parcel parcel)
    {
        switch (parcel.Kind)
        {
            case ParcelKind.Frame:
                Broadcast(sender, parcel);
                break;
            case ParcelKind.Reading when sender.Sensor is not null:
                Measure(sender, parcel.AtMs);
                break;
            case ParcelKind.Rest:
                _runningMs.Remove(sender);
                break;
            case ParcelKind.Line when sender == plan.Field.Gateway:
                line.Write(parcel.Body);
                break;
        }
    }

    /// <summary>Passes on what the computer has sent, and what the sensors that run by themselves have read.</summary>
    public void CatchUp(long nowMs)
    {
        if (line.Read(_asked) is > 0 and var count)
        {
            post(plan.Field.Gateway, new(ParcelKind.Line, nowMs, _asked[..count]));
        }

        foreach ((Site site, long dueMs) in _runningMs.Where(running => running.Value <= nowMs).ToArray())
        {
            Measure(site, dueMs);
        }
    }

    private void Broadcast(Site sender, Parcel frame)
    {
        RadioSpec radio = plan.Field.Deployment.Radio;
        Parcel heard = frame with { AtMs = frame.AtMs + ((Airtime.LatencyUs(radio, frame.Body.Length) + 500) / 1000) };
        foreach (Site site in plan.Field.Sites.Where(site => site != sender))
        {
            if (site.DistanceTo(sender.X, sender.Y) <= radio.RangeM && _random.NextDouble() >= radio.Loss)
            {
                post(site, heard);
            }
        }
    }

    /// <summary>A sensor that runs by itself reads about once a step, out of time with it.</summary>
    private void Measure(Site site, long atMs)
    {
        BoardOutfit board = plan.Boards[site.Address];
        if (board.ReadsAtMs(plan.Timetable) is not null)
        {
            _runningMs[site] = atMs + (plan.Timetable.StepMs * 9L / 10);
        }

        post(site, _world.Measure(site, (atMs - startMs) / 1000.0) is { } value
            ? Parcel.Of(ParcelKind.Reading, atMs + (long)board.DelayMs(value), plan.PlanOf(site.Sensor!).Counts(value))
            : new(ParcelKind.Reading, atMs, []));
    }
}
