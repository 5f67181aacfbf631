using System;
using NanoMote.Baseline;
using NanoMote.Conformance;
using NanoMote.Estimation;

namespace NanoMote.Firmware;

/// <summary>Times the motes' tracker and the textbook filter, with the same model, on the same ranges.</summary>
internal sealed class FilterComparison
{
    public const int Particles = 64;

    /// <summary>The mean time of a step.</summary>
    public long StepUs;

    /// <summary>The mean distance of an estimate from the target.</summary>
    public long ErrorMm;

    private const int Sensors = 6;

    // The tracker is not told where the target starts, so these steps hold its search. They are not counted.
    private const int FirstSteps = 5;
    private const int Steps = 20;

    private readonly BoardClock _clock = new();
    private readonly Terrain _terrain = new(Sensing.Range);
    private readonly ReadingSet _readings;
    private long _startUs;

    private FilterComparison()
    {
        // The textbook filter knows of no heights and no biases.
        Array.Clear(_terrain.Sensors.Height, 0, Terrain.Count);
        Array.Clear(_terrain.Sensors.Gain, 0, Terrain.Count);
        _readings = new ReadingSet(Sensors, _terrain.Sensors.Models[0]);
    }

    public static FilterComparison OfTracker()
    {
        FilterComparison run = new();
        Box area = new();
        Terrain.Enclose(area);
        Tracker tracker = new(new ParticleFilter(Particles, Sensors, Models.Of(Motion.Turns), 1), run._terrain.Sensors, area, 3);
        for (int step = 1; step <= FirstSteps + Steps; step++)
        {
            run.Sense(step);
            run._startUs = run._clock.NowUs();
            tracker.Step(run._readings);
            run.Score(step, InMetres(tracker.Estimate.X), InMetres(tracker.Estimate.Y));
        }

        return run.Average();
    }

    public static FilterComparison OfTextbook()
    {
        // These are the figures of Models, in metres and radians; and the target sets out at 0.72 rad.
        TextbookModel model = new()
        {
            Speed = 1.75,
            Turn = 0.25,
            HeadingSigma = 0.125,
            KeepStraight = 0.75,
            KeepTurning = 0.625,
            ReverseTurn = 0.0625,
            NoiseVariance = 0.2 * 0.2,
            ProportionalVariance = 0.01 * 0.01,
        };
        FilterComparison run = new();
        TextbookFilter filter = new(model, Particles, 1);
        run._terrain.MoveTo(0);
        filter.Start(InMetres(run._terrain.X), InMetres(run._terrain.Y), 0.2, 0.72, 0.1);
        for (int step = 1; step <= FirstSteps + Steps; step++)
        {
            run.Sense(step);
            RangeReading[] ranges = run.Ranges();
            run._startUs = run._clock.NowUs();
            filter.Step(ranges);
            run.Score(step, filter.X, filter.Y);
        }

        return run.Average();
    }

    private static double InMetres(int length) => (double)length / Terrain.Metre;

    private void Sense(int step)
    {
        _terrain.MoveTo(step * Terrain.StepMs);
        _readings.Clear();
        for (int sensor = 0; sensor < Terrain.Count && _readings.Count < Sensors; sensor++)
        {
            if (_terrain.DistanceFrom(sensor) <= Terrain.Earshot)
            {
                _readings.Put(_readings.Count, _terrain.Sensors, sensor, _terrain.Read(sensor), 0);
            }
        }
    }

    private RangeReading[] Ranges()
    {
        RangeReading[] ranges = new RangeReading[_readings.Count];
        for (int i = 0; i < ranges.Length; i++)
        {
            Measurement reading = _readings.Items[i];
            ranges[i] = new() { SensorX = InMetres(reading.X), SensorY = InMetres(reading.Y), Range = InMetres(reading.Value) };
        }

        return ranges;
    }

    private void Score(int step, double x, double y)
    {
        long tookUs = _clock.NowUs() - _startUs;
        if (step > FirstSteps)
        {
            double dx = x - InMetres(_terrain.X), dy = y - InMetres(_terrain.Y);
            StepUs += tookUs;
            ErrorMm += (long)(1000 * Math.Sqrt((dx * dx) + (dy * dy)));
        }
    }

    private FilterComparison Average()
    {
        StepUs /= Steps;
        ErrorMm /= Steps;
        return this;
    }
}
