using System.Diagnostics;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>Where a replay stands, in Unix seconds.</summary>
internal sealed record PlaybackState(double StartS, double EndS, double AtS, double Speed, bool IsPaused);

/// <summary>Plays events into a view at the pace at which they arrived. To go back, it reads them again from the start.</summary>
internal sealed class Playback : IDisposable
{
    public const double MaxSpeed = 10_000;

    private readonly Lock _gate = new();
    private readonly NetworkPlan _plan;
    private readonly Func<IEnumerable<GatewayEvent>> _events;
    private readonly Stopwatch _watch = Stopwatch.StartNew();
    private PlaybackState _state;
    private IEnumerator<GatewayEvent> _next;
    private FieldView _view;
    private bool _hasNext;

    /// <param name="log">Gives the first and last times.</param>
    /// <param name="events">Makes a pass over the log, rerun or not.</param>
    /// <param name="speed">Recorded seconds in a real one.</param>
    public Playback(LogReader log, Func<IEnumerable<GatewayEvent>> events, double speed)
    {
        (_plan, _events) = (log.Plan, events);
        double startS = log.Events().FirstOrDefault()?.ArrivedS ?? 0;
        _state = new(startS, log.Events().Select(news => news.ArrivedS).Append(startS).Max(), startS, speed, false);
        (_view, _next, _hasNext) = Rewind();
    }

    /// <summary>Plays on to the present, and describes it.</summary>
    public Snapshot Snapshot()
    {
        lock (_gate)
        {
            MoveTo(_state.AtS + (_state.IsPaused ? 0 : _watch.Elapsed.TotalSeconds * _state.Speed));
            return _view.Snapshot(_state.AtS) with { Playback = _state };
        }
    }

    public void Control(bool? isPaused, double? speed, double? atS)
    {
        lock (_gate)
        {
            bool playsAgain = isPaused == false && _state.AtS >= _state.EndS;
            double held = Math.Clamp(speed ?? _state.Speed, 0.01, MaxSpeed);
            _state = _state with { IsPaused = isPaused ?? _state.IsPaused, Speed = held };
            MoveTo(atS ?? (playsAgain ? _state.StartS : _state.AtS));
        }
    }

    public void Dispose() => _next.Dispose();

    private (FieldView View, IEnumerator<GatewayEvent> Next, bool HasNext) Rewind()
    {
        IEnumerator<GatewayEvent> next = _events().GetEnumerator();
        FieldView view = new(_plan);
        view.Take(new LinkEvent(true, "a log") { ArrivedS = _state.StartS });
        return (view, next, next.MoveNext());
    }

    private void MoveTo(double atS)
    {
        atS = Math.Clamp(atS, _state.StartS, _state.EndS);
        if (atS < _state.AtS)
        {
            _next.Dispose();
            (_view, _next, _hasNext) = Rewind();
        }

        for (; _hasNext && _next.Current.ArrivedS <= atS; _hasNext = _next.MoveNext())
        {
            _view.Take(_next.Current);
        }

        _state = _state with { AtS = atS, IsPaused = _state.IsPaused || atS >= _state.EndS };
        _watch.Restart();
    }
}
