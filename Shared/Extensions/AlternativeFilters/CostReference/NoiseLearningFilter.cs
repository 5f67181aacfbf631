using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>
/// The cost-reference filter of type II (Vemula 4.3.2): there is no risk, and each particle inherits and learns the mean and the
/// variance of its process noise, in which a draw counts for more the less it cost. One variance serves for both directions.
/// </summary>
internal sealed class NoiseLearningFilter : CostReferenceFilter
{
    // The draws and their means are in 256ths of the initial standard deviation. A draw of average cost weighs 1.
    private readonly int[] _meansUQ8;
    private readonly int[] _meansVQ8;
    private readonly int[] _variancesQ8;
    private readonly int[] _weightsQ8;
    private readonly int[] _noisesUQ8;
    private readonly int[] _noisesVQ8;

    public NoiseLearningFilter(FilterSetup setup)
        : base(setup)
    {
        int count = Cloud.Count;
        _meansUQ8 = Selection.Carry(new int[count]);
        _meansVQ8 = Selection.Carry(new int[count]);
        _variancesQ8 = Selection.Carry(new int[count]);
        _weightsQ8 = Selection.Carry(new int[count]);
        _noisesUQ8 = new int[count];
        _noisesVQ8 = new int[count];
    }

    protected override void Began()
    {
        base.Began();
        Fill(_meansUQ8, 0);
        Fill(_meansVQ8, 0);
        Fill(_variancesQ8, FirstVarianceQ8);
        Fill(_weightsQ8, FamilyTuning.NoiseMemorySteps << 8);
    }

    protected override void Select() => Resample();

    protected override void Move(ReadingSet readings)
    {
        Unknowns.Renew(Cloud, Random);
        int[] normalQ12 = Normal.QuantilesQ12;
        int stream = Random.NextStream();
        for (int i = 0; i < Cloud.Count; i++)
        {
            stream = unchecked(stream * SeededRandom.StreamMultiplier);
            int spreadQ4 = Fixed.Sqrt(_variancesQ8[i]);
            int uQ8 = _noisesUQ8[i] = _meansUQ8[i] + (spreadQ4 * normalQ12[(stream >> 24) + 128] / 256);
            int vQ8 = _noisesVQ8[i] = _meansVQ8[i] + (spreadQ4 * normalQ12[(stream >> 16) & 255] / 256);
            Accelerate(i, FirstNoise * uQ8 / 256, FirstNoise * vQ8 / 256);
        }
    }

    protected override void Learn(int[] increments)
    {
        long mean = 0;
        for (int i = 0; i < increments.Length; i++)
        {
            mean += increments[i];
        }

        mean = (mean / increments.Length) + 1;
        for (int i = 0; i < increments.Length; i++)
        {
            // alpha = 2 mean / (mean + cost);  beta += alpha;  m += (alpha / beta) (draw - m), and so for the square (4.8)
            long alphaQ8 = (mean << 9) / (mean + increments[i]);
            long betaQ8 = _weightsQ8[i] += (int)alphaQ8 - (_weightsQ8[i] / FamilyTuning.NoiseMemorySteps);
            long uQ8 = _noisesUQ8[i], vQ8 = _noisesVQ8[i];
            _meansUQ8[i] += (int)(alphaQ8 * (uQ8 - _meansUQ8[i]) / betaQ8) - (_meansUQ8[i] / FamilyTuning.NoiseMemorySteps);
            _meansVQ8[i] += (int)(alphaQ8 * (vQ8 - _meansVQ8[i]) / betaQ8) - (_meansVQ8[i] / FamilyTuning.NoiseMemorySteps);
            _variancesQ8[i] =
                Bounded(_variancesQ8[i] + (alphaQ8 * ((((uQ8 * uQ8) + (vQ8 * vQ8)) >> 9) - _variancesQ8[i]) / betaQ8));
        }
    }
}
