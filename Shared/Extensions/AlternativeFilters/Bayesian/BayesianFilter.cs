using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>A filter of the family that trusts its models: it weighs a particle by the readings' likelihood.</summary>
internal abstract class BayesianFilter(FilterSetup setup, int keepQ12) : FamilyFilter(setup, setup.Motion, keepQ12)
{
    // For each reading, its width at the predicted mean and the slack that it came with.
    private readonly int[] _widths = new int[setup.MaxReadings];
    private readonly int[] _slacks = new int[setup.MaxReadings];

    protected override void Gate(ReadingSet readings)
    {
        for (int i = 0; i < readings.Count; i++)
        {
            Measurement reading = readings.Items[i];
            _slacks[i] = reading.Slack;
            reading.Slack = 0;
            Residuals.AtMeanQ8(reading);
            _widths[i] = (int)Fixed.Min(reading.Innovation.Width, SensorModel.Far);
            reading.Slack = _slacks[i];
        }

        Presume(readings);
        Likelihood.Build(readings, Moments.X, Moments.Y, Spread, false);
        for (int i = 0; i < readings.Count; i++)
        {
            Residuals.Shift(readings.Items[i], -1);
            readings.Items[i].Slack = 0;
        }
    }

    protected override void Move(ReadingSet readings)
    {
        Unknowns.Renew(Cloud, Random);
        Motion.Advance(Cloud, Random, Units.StepQ8);
    }

    protected override void Weigh(ReadingSet readings)
    {
        AddNegLogs(readings, 0, 0, Cloud.NegLogWeight);
        Temper();
    }

    /// <summary>Normalises and tempers the weights, so that readings far narrower than the cloud do not collapse it.</summary>
    protected void Temper()
    {
        Selection.Normalise(0);
        for (int k = 0; k < FamilyTuning.MaxHalvings && Selection.Effective < FamilyTuning.MinEffective
            && 4 * Selection.Effective < Cloud.Count; k++)
        {
            Selection.Normalise(1);
        }
    }

    /// <summary>
    /// Adds each particle's negative log-likelihood where it would be after a time. The slack widens the readings.
    /// </summary>
    protected void AddNegLogs(ReadingSet readings, int leadQ16, long slack, int[] negLogs)
    {
        for (int k = 0; k < readings.Count; k++)
        {
            Measurement reading = readings.Items[k];
            Innovation innovation = reading.Innovation;
            if (innovation.GateResult is GateResult.Outlier or GateResult.Neutral)
            {
                continue;
            }

            Residuals.Find(reading, leadQ16, Spread);
            long shareQ12 =
                ((long)_widths[k] << 12) / Fixed.Quadrature(_widths[k], Fixed.Min(_slacks[k] + slack, SensorModel.Far));
            if (reading.Model is BinarySensor detector)
            {
                AddTabled(detector.CostsOf(reading.Value), (int)shareQ12, negLogs);
            }
            else
            {
                AddSquared((int)((shareQ12 * innovation.TrustQ12) >> 12), negLogs);
            }
        }
    }

    private void AddSquared(int shareQ12, int[] negLogs)
    {
        int[] residualsQ8 = Cloud.Scratch;
        for (int i = 0; i < negLogs.Length; i++)
        {
            // r^2 / 2 up to the knee, and its tangent beyond
            int sizeQ8 = (residualsQ8[i] * shareQ12) >> 12;
            sizeQ8 = sizeQ8 < 0 ? -sizeQ8 : sizeQ8;
            negLogs[i] += sizeQ8 < FamilyTuning.KneeQ8 ? (sizeQ8 * sizeQ8) >> 9
                : (FamilyTuning.KneeQ8 >> 8) * (sizeQ8 - (FamilyTuning.KneeQ8 / 2));
        }
    }

    private void AddTabled(int[] table, int shareQ12, int[] negLogs)
    {
        int[] residualsQ8 = Cloud.Scratch;
        int last = table.Length - 1;
        for (int i = 0; i < negLogs.Length; i++)
        {
            int k = ((residualsQ8[i] * shareQ12) >> 18) + BinarySensor.Middle;
            negLogs[i] += table[k < 0 ? 0 : k < last ? k : last];
        }
    }
}
