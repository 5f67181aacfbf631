namespace NanoMote.Calibration;

/// <summary>Looks for a shift between the readings' clock and the truth's, by fitting the sensors at many shifts.</summary>
internal static class ClockOffset
{
    private const int Pairs = 600;
    private const double MinShiftS = 0.1;
    private const int Refinements = 5;

    /// <summary>What to add to the readings' times for a clearly better fit; null when no shift gives one.</summary>
    public static double? Find(PairedWalk walk)
    {
        Pair[] pairs = walk.Sample(Pairs);
        Dictionary<double, double> noises = [];
        double Noise(double shiftS) => noises.TryGetValue(shiftS, out double noise) ? noise : noises[shiftS] = new SensorFit(
            walk.Recorded.Kind,
            [.. pairs.Select(pair => pair with { DistanceM = walk.DistanceM(pair.Sensor, pair.TimeS + shiftS) })],
            walk.MinNoise, rounds: 2).Noise;

        // Two recorders that were started together but count from different zeros differ by the gap between their starts.
        List<double> shifts = [0, walk.Recorded.Truth.StartS - walk.Recorded.Readings[0].TimeS];
        double maxS = Math.Min(walk.DurationS / 3, 120);
        for (double shiftS = MinShiftS; shiftS < maxS; shiftS *= 1.4)
        {
            shifts.AddRange([shiftS, -shiftS]);
        }

        double best = shifts.MinBy(Noise);
        for (int i = 0; i < Refinements; i++)
        {
            double strideS = Math.Min(Math.Abs(best), maxS) / (8 << i);
            best = new[] { best, best - strideS, best + strideS }.MinBy(Noise);
        }

        // The best of many shifts always gains a little by chance, the more so with few readings.
        return Noise(best) < Noise(0) * (1 - (2 / Math.Sqrt(pairs.Length))) ? Math.Round(best, 2) : null;
    }
}
