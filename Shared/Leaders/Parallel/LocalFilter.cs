using NanoMote.Coding;
using NanoMote.Estimation;

namespace NanoMote.Leaders;

/// <summary>
/// A small filter that gives estimates between exchanges from the leader's own readings (Ing 4.4). It starts afresh from each
/// checkpoint, and nothing that is shared depends on its updates.
/// </summary>
internal sealed class LocalFilter
{
    public readonly ParticleFilter Filter;

    private readonly Station _station;
    private readonly TrackKeeper _keeper;
    private readonly Estimate _estimate = new();
    private int _step;
    private bool _isStarted;

    public LocalFilter(Station station, TrackKeeper keeper)
    {
        int particles = station.Config.Particles / 4;
        Filter = new ParticleFilter(
            particles < 16 ? 16 : particles > 128 ? 128 : particles, station.Time.Slots, station.Config.Motion, 0);
        _station = station;
        _keeper = keeper;
    }

    /// <summary>Starts the filter from the kept checkpoint, for the caller's own use.</summary>
    public ParticleFilter Lend()
    {
        _keeper.Expand();
        Filter.Start(_keeper.Belief, Tracker.LagQ8Of(_keeper.Kept.Memory), ~_keeper.Seed);
        _step = _keeper.Kept.Step;
        _isStarted = false;
        return Filter;
    }

    /// <summary>Runs up to a step of the present vector, and gives that step's estimate to the uplink.</summary>
    public void RunTo(int step, SampleLog log, SensorSelector chosen, int ownRows, ReadingSet readings)
    {
        if (!_isStarted)
        {
            Lend();
            _isStarted = true;
        }

        while (_step < step)
        {
            _step++;
            readings.Clear();
            for (int slot = 0; slot < chosen.Count; slot++)
            {
                int sensor = chosen.Chosen[slot];
                long sample = ((ownRows >> slot) & 1) == 0 ? Sample.None : log.Get(sensor, _step);
                if (sample != Sample.None)
                {
                    readings.Put(
                        readings.Count, _station.Known.Sensors, sensor, _station.ValueOf(sensor, sample), Sample.AgeQ8(sample));
                }
            }

            Filter.Predict(readings);
            Filter.Update(readings);
        }

        readings.Clear();
        Filter.Report(_estimate);
        _station.Uplink.PublishLocal(step, _estimate);
    }
}
