using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// The readings of one step, at most one a sensor. A filter shifts them in time and uses up their trust, so a set serves once.
/// </summary>
internal sealed class ReadingSet
{
    public readonly Measurement[] Items;
    public int Count;

    /// <summary>Whether any reading has an age, so that the usual case need not look.</summary>
    public bool HasAges;

    /// <summary><paramref name="anyModel"/> only fills the empty entries.</summary>
    public ReadingSet(int capacity, SensorModel anyModel)
    {
        Items = new Measurement[capacity];
        for (int i = 0; i < capacity; i++)
        {
            Items[i] = new Measurement(anyModel);
        }
    }

    public void Clear()
    {
        Count = 0;
        HasAges = false;
    }

    /// <summary>Writes a sensor's reading at <paramref name="index"/>, which may be one past the last.</summary>
    public void Put(int index, SensorTable sensors, int sensor, int value, int ageQ8)
    {
        Measurement reading = Items[index];
        SensorModel model = sensors.Models[sensors.Model[sensor]];
        reading.Model = model;
        reading.Innovation.TrustQ12 = model.TrustQ12;
        reading.Sensor = sensor;
        reading.X = sensors.X[sensor];
        reading.Y = sensors.Y[sensor];
        reading.Height = sensors.Height[sensor];
        reading.Gain = sensors.Gain[sensor];
        reading.Value = value;
        reading.AgeQ8 = ageQ8;
        reading.Slack = 0;
        if (ageQ8 != 0)
        {
            HasAges = true;
        }

        if (index == Count)
        {
            Count++;
        }
    }

    /// <summary>Where a sensor's reading is, or <see cref="Count"/> if it has none.</summary>
    public int IndexOf(int sensor)
    {
        Measurement[] items = Items;
        int count = Count;
        int index = 0;
        while (index < count && items[index].Sensor != sensor)
        {
            index++;
        }

        return index;
    }

    /// <summary>
    /// Adds a reading, or replaces the sensor's earlier one. A full set keeps the readings that put the target nearest,
    /// since those say the most.
    /// </summary>
    public void Offer(SensorTable sensors, int sensor, int value, int ageQ8)
    {
        int index = IndexOf(sensor);
        if (index == Items.Length)
        {
            long farthest = sensors.Models[sensors.Model[sensor]].DistanceOf(value, sensors.Gain[sensor]);
            for (int i = 0; i < Count; i++)
            {
                Measurement other = Items[i];
                long distance = other.Model.DistanceOf(other.Value, other.Gain);
                if (distance > farthest)
                {
                    farthest = distance;
                    index = i;
                }
            }
        }

        if (index < Items.Length)
        {
            Put(index, sensors, sensor, value, ageQ8);
        }
    }

    /// <summary>The reading that puts the target nearest to its sensor; of equals, that of the first sensor.</summary>
    public Measurement? Nearest()
    {
        Measurement? nearest = null;
        long min = long.MaxValue;
        for (int i = 0; i < Count; i++)
        {
            Measurement reading = Items[i];
            long rank = (reading.Model.DistanceOf(reading.Value, reading.Gain) << 16) + reading.Sensor;
            if (rank < min)
            {
                min = rank;
                nearest = reading;
            }
        }

        return nearest;
    }

    public int MeanAgeQ8()
    {
        Measurement[] items = Items;
        int sum = 0;
        int i = Count;
        while (i != 0)
        {
            sum += items[--i].AgeQ8;
        }

        return (int)Fixed.Clamp(sum / Count, 0, Units.StepQ8);
    }

    /// <summary>
    /// Makes the readings hold for one moment, <paramref name="ageQ8"/> before the end of the step. Each sensor is moved as
    /// far as the target moved in between, and gets slack for what is unknown of that, a variance for each step.
    /// </summary>
    public void MoveTo(int ageQ8, Estimate target, long variance)
    {
        long spread = Fixed.Sqrt(variance), u = target.U, v = target.V;
        Measurement[] items = Items;
        int i = Count;
        while (i != 0)
        {
            Measurement reading = items[--i];
            long earlierQ8 = reading.AgeQ8 - ageQ8;
            reading.X += (int)((earlierQ8 * u) >> 8);
            reading.Y += (int)((earlierQ8 * v) >> 8);
            long slack = Fixed.Min(((earlierQ8 < 0 ? -earlierQ8 : earlierQ8) * spread) >> 8, Units.Span);
            reading.Slack = (int)(reading.Slack == 0 ? slack : Fixed.Quadrature(slack, reading.Slack));
        }
    }

    /// <summary>
    /// Counts the nonlinear readings that are narrower than <paramref name="width"/> at the trust they have left.
    /// </summary>
    public int CountNonlinear(long width)
    {
        int count = 0;
        for (int i = 0; i < Count; i++)
        {
            Measurement reading = Items[i];
            Innovation innovation = reading.Innovation;
            if (innovation.GateResult == GateResult.Nonlinear && (reading.Model.IsSmooth || reading.Model.IsGraded)
                && innovation.Width << 12 < width * innovation.TrustQ12)
            {
                count++;
            }
        }

        return count;
    }

    /// <summary>Calls the nonlinear readings linear. False, with nothing changed, if one of them is not smooth.</summary>
    public bool TryLinearise()
    {
        for (int i = 0; i < Count; i++)
        {
            if (Items[i].Innovation.GateResult == GateResult.Nonlinear && !Items[i].Model.IsSmooth)
            {
                return false;
            }
        }

        for (int i = 0; i < Count; i++)
        {
            if (Items[i].Innovation.GateResult == GateResult.Nonlinear)
            {
                Items[i].Innovation.GateResult = GateResult.Linear;
            }
        }

        return true;
    }

    /// <summary>Marks the linear readings as used, so that a later stage does not count them again.</summary>
    public void SpendLinear()
    {
        for (int i = 0; i < Count; i++)
        {
            if (Items[i].Innovation.GateResult == GateResult.Linear)
            {
                Items[i].Innovation.TrustQ12 = 0;
            }
        }
    }
}
