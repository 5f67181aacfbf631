using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>Protocol <c>central</c> on the gateway: it runs the one filter on every reading, and wakes the sensors nearest the prediction.</summary>
internal sealed class CentralGateway : Protocol
{
    // An order holds this long and is repeated halfway, so that one lost frame leaves no gap.
    private const int OrderSteps = 8;

    private readonly Station _station;
    private readonly Estimator _tracker;
    private readonly ReadingSet _readings;
    private readonly SensorSelector _selector;
    private readonly OrderRouting _routing;
    private readonly OrderMessage _order;
    private readonly ReadingsMessage _message = new();
    private readonly FilterJournal? _journal;

    // The step whose readings are coming in, and the one after which the last order went out.
    private int _step;
    private int _orderStep;
    private long _nextMs;

    public CentralGateway(Station station)
    {
        LeaderConfig config = station.Config;
        SensorTable sensors = station.Known.Sensors;
        int most = station.Time.Slots;
        _station = station;
        _tracker = config.Addon?.CreateEstimator(station) ?? config.CreateTracker(most);

        // A checkpoint holds all that the standard filter remembers, but not all that another may.
        _journal = station.Stream == null || config.Addon != null
            ? null
            : new FilterJournal(station, station.Stream, (Tracker)_tracker);
        _readings = new ReadingSet(most, sensors.Models[0]);
        _selector = new SensorSelector(station.Known, most);
        _routing = new OrderRouting(station);
        _order = new OrderMessage(most);
    }

    public Estimator Estimator => _tracker;

    public override long NextMs => _nextMs;

    public override bool IsEngaged => _tracker.IsFollowing;

    public override void Begin(long nowMs)
    {
        int step = _station.Time.StepEndedBy(nowMs);
        if (step == 0 && _station.Config.Start != null)
        {
            _tracker.Start(_station.Config.Start);
            Direct(step, true);
        }

        Await(step + 1);
    }

    public override void TakeSample(int sensorAddress, int step, long sample, long nowMs)
    {
        if (step > _step && nowMs >= _nextMs)
        {
            Tick(nowMs);
        }

        int sensor = Neighbourhood.Find(_station.Known.SensorAddress, sensorAddress);
        if (step != _step || sensor < 0)
        {
            _station.Health.Late++;
        }
        else if (!_tracker.IsFollowing || _selector.PlaceOf(sensor) >= 0)
        {
            _readings.Offer(_station.Known.Sensors, sensor, _station.ValueOf(sensor, sample), Sample.AgeQ8(sample));
        }
    }

    public override bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        int ticket = body.Read(8);
        if (header.Kind != FrameKind.Readings || !_message.TryRead(body, header.Source))
        {
            return false;
        }

        if (_station.Courier.Acknowledge(header, ticket))
        {
            for (int i = 0; i < _message.Count; i++)
            {
                TakeSample(_message.Sensors[i], header.Step, _message.Samples[i], nowMs);
            }
        }

        return true;
    }

    public override void Tick(long nowMs)
    {
        bool anyMissing = _readings.Count < _selector.Count;
        if (!_tracker.IsFollowing && _readings.Nearest() is { } nearest)
        {
            // If the search needs more readings, these are the sensors to call on.
            _selector.Choose(nearest.X, nearest.Y);
            anyMissing = true;
        }

        _journal?.Prepare(_step);
        _station.Stream?.FilterStep(_step, _readings, false, _station.Known);
        _station.Step(_tracker, _readings);
        _readings.Clear();
        if (_tracker.HasEstimate)
        {
            _station.Uplink.Publish(_step, _tracker.State, _tracker.Estimate);
        }

        Direct(_step, anyMissing);
        int next = _station.Time.StepEndedBy(nowMs);
        if (next > _step + 1)
        {
            _station.Health.Overruns += next - _step - 1;
        }

        Await(next > _step ? next : _step + 1);
    }

    private void Await(int step)
    {
        _step = step;
        _nextMs = _station.Time.EndOf(step) + _station.Time.FilterMs;
    }

    /// <summary>Orders the sensors for the next step, unless the last order is known to be in force and still right.</summary>
    private void Direct(int step, bool repeat)
    {
        if (_tracker.IsFollowing)
        {
            Estimate estimate = _tracker.Estimate;
            if (_selector.Choose(estimate.X + estimate.U, estimate.Y + estimate.V) || repeat || step - _orderStep >= OrderSteps / 2)
            {
                _selector.Fill(_order, OrderSteps);
                _routing.Send(_order, _selector, step);
                _orderStep = step;
            }
        }
        else if (_selector.Count != 0)
        {
            _order.CallSearch(SensorDuty.AlertSteps);
            _routing.Send(_order, _selector, step);
            _selector.Count = 0;
        }
    }
}
