using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>
/// Keeps one target's trail, and notices when it jumps: by far more than it has lately been moving, and visibly.
/// </summary>
internal sealed class TargetWatch(NetworkPlan plan, RecentReadings readings)
{
    private const int TrailSteps = 80;

    // A jump is a move of more than so many of the recent mean moves, and more than this share of the field's span.
    private const double JumpPaces = 5;
    private const double VisibleShare = 0.03;

    private readonly Queue<(double[] Position, bool Jumped)> _trail = new();
    private readonly double _stepS = plan.Field.Deployment.StepS;
    private EstimateEvent? _last;
    private EstimateEvent? _shown;
    private double? _paceM;

    /// <summary>Gives a sentence if the target has jumped.</summary>
    public string? Take(EstimateEvent estimate)
    {
        _shown = estimate.IsLocal || _shown is not { IsLocal: true } || estimate.Step >= _shown.Step ? estimate : _shown;
        if (estimate.IsLocal)
        {
            return null;
        }

        string? jump = null;
        if (_last is { } last)
        {
            double movedM = double.Hypot(estimate.Point.X - last.Point.X, estimate.Point.Y - last.Point.Y);
            double visibleM = VisibleShare * plan.Scale.SpanM;
            if (_paceM is not null && movedM > JumpPaces * _paceM && movedM > visibleM)
            {
                jump = $"Target {estimate.Point.Target} jumped {movedM:0.0#} m: {JumpReason.Of(plan, last, estimate, readings)}";

                // A target that has stood still and then walks off is not jumping in every step.
                _paceM = Math.Min(movedM / 2, (2 * _paceM.Value) + (visibleM / JumpPaces));
            }
            else
            {
                _paceM = double.Lerp(_paceM ?? movedM, movedM, 0.1);
            }
        }

        _last = estimate;
        _trail.Enqueue(([Math.Round(estimate.Point.X, 4), Math.Round(estimate.Point.Y, 4)], jump is not null));
        if (_trail.Count > TrailSteps)
        {
            _trail.Dequeue();
        }

        return jump;
    }

    /// <summary>Null once estimates have stopped coming.</summary>
    public TargetState? State(double nowS)
    {
        if (_shown is null || nowS - _shown.ArrivedS > 10 + (2 * plan.Timetable.VectorSteps * _stepS))
        {
            return null;
        }

        List<List<double[]>> stretches = [[]];
        foreach ((double[] position, bool jumped) in _trail)
        {
            stretches.AddRange(jumped ? [[]] : []);
            stretches[^1].Add(position);
        }

        TrackPoint point = _shown.Point;
        stretches[^1].AddRange(_shown.IsLocal ? [[point.X, point.Y]] : []);
        return new(point, stretches);
    }
}
