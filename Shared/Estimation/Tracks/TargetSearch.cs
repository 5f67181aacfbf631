using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>Gathers readings over a few steps until they can fix a position, and starts a filter from them.</summary>
internal sealed class TargetSearch(SensorTable sensors, Box area, int maxReadings)
{
    // Sensors that report in turn get this long to add up. After it, the search starts from what there is.
    private const int MaxWaitSteps = 4;

    private readonly SensorTable _sensors = sensors;
    private readonly Box _area = area;
    private readonly Box _box = new();
    private readonly ReadingSet _gathered = new(maxReadings, sensors.Models[0]);
    private int _waited;

    public void Reset()
    {
        _gathered.Clear();
        _waited = 0;
    }

    /// <summary>Takes one step's readings. True when it has started <paramref name="filter"/> and updated it with them.</summary>
    public bool Step(ReadingSet readings, ParticleFilter filter)
    {
        int evidence = Gather(readings);
        if (evidence == 0)
        {
            Reset();
            return false;
        }

        if (evidence < SensorModel.FixEvidence && ++_waited < MaxWaitSteps)
        {
            return false;
        }

        Narrow();
        filter.Start(_box);
        filter.Update(_gathered);

        // One set of readings says nothing of the velocity, and resampling has left only a few.
        filter.ForgetVelocity();
        Reset();
        return true;
    }

    private int Gather(ReadingSet readings)
    {
        ReadingSet gathered = _gathered;
        for (int i = 0; i < gathered.Count; i++)
        {
            gathered.Items[i].AgeQ8 += Units.StepQ8;
            gathered.HasAges = true;
        }

        for (int i = 0; i < readings.Count; i++)
        {
            Measurement reading = readings.Items[i];
            gathered.Offer(_sensors, reading.Sensor, reading.Value, reading.AgeQ8);
        }

        int evidence = 0;
        for (int i = 0; i < gathered.Count; i++)
        {
            evidence += gathered.Items[i].Model.Evidence(gathered.Items[i].Value);
        }

        return evidence;
    }

    /// <summary>The box is the part of the area within reach of the two sensors that read nearest; one may be clutter.</summary>
    private void Narrow()
    {
        Measurement? first = null;
        Measurement? second = null;
        for (int i = 0; i < _gathered.Count; i++)
        {
            Measurement reading = _gathered.Items[i];
            reading.Model.Compare(reading, reading.Model.DistanceOf(reading.Value, reading.Gain));
            if (first == null || Reach(reading) < Reach(first))
            {
                second = first;
                first = reading;
            }
            else if (second == null || Reach(reading) < Reach(second))
            {
                second = reading;
            }
        }

        _box.MinX = _area.MaxX;
        _box.MinY = _area.MaxY;
        _box.MaxX = _area.MinX;
        _box.MaxY = _area.MinY;
        Include(first!);
        if (second != null && second.Model.Evidence(second.Value) != 0)
        {
            Include(second);
        }
    }

    private void Include(Measurement reading)
    {
        long reach = Reach(reading);
        _box.MinX = (int)Fixed.Clamp(reading.X - reach, _area.MinX, _box.MinX);
        _box.MinY = (int)Fixed.Clamp(reading.Y - reach, _area.MinY, _box.MinY);
        _box.MaxX = (int)Fixed.Clamp(reading.X + reach, _box.MaxX, _area.MaxX);
        _box.MaxY = (int)Fixed.Clamp(reading.Y + reach, _box.MaxY, _area.MaxY);
    }

    /// <summary>Three standard deviations beyond the reading's own distance, on a logarithmic scale.</summary>
    private static long Reach(Measurement reading)
    {
        Innovation innovation = reading.Innovation;
        long relativeQ16 = (innovation.Width << 28) / (innovation.Distance * reading.Model.TrustQ12);
        long reach = Fixed.Exp(innovation.Distance, (int)Fixed.Min(3 * relativeQ16, 4 << 16));
        return Fixed.Max(reach, innovation.Distance + (3 * innovation.Width));
    }
}
