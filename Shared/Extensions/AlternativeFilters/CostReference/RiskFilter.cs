using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>
/// The original cost-reference filter (Vemula 4.2): parents are chosen by their risk, the cost that they would have at their
/// expected next position, either at random or by rank (6.4.2). Each particle inherits and learns the variance of its process
/// noise.
/// </summary>
internal sealed class RiskFilter : CostReferenceFilter
{
    // Under sorting selection, each survivor has this many children.
    private const int Children = 2;

    private readonly int[] _variancesQ8;
    private readonly bool _sorts;

    public RiskFilter(FilterSetup setup, bool sorts)
        : base(setup)
    {
        _variancesQ8 = Selection.Carry(new int[Cloud.Count]);
        _sorts = sorts;
    }

    protected override void Began()
    {
        base.Began();
        Fill(_variancesQ8, FirstVarianceQ8);
    }

    protected override void Move(ReadingSet readings)
    {
        FindIncrements(readings, Unknown.OneQ16);
        AddPast();
        if (_sorts)
        {
            Selection.KeepBest(Cloud.Count / Children);
        }
        else
        {
            MakeWeights();
            Selection.Resample(Random);
        }

        Unknowns.Renew(Cloud, Random);
        int[] variancesQ8 = _variancesQ8;
        int[] normalQ12 = Normal.QuantilesQ12;
        int stream = Random.NextStream();
        for (int i = 0; i < variancesQ8.Length; i++)
        {
            stream = unchecked(stream * SeededRandom.StreamMultiplier);
            long firstQ12 = normalQ12[(stream >> 24) + 128];
            long secondQ12 = normalQ12[(stream >> 16) & 255];
            long varianceQ8 = variancesQ8[i];
            long noiseQ4 = FirstNoise * Fixed.Sqrt(varianceQ8);
            Accelerate(i, (noiseQ4 * firstQ12) >> 16, (noiseQ4 * secondQ12) >> 16);
            long drawnQ8 = (varianceQ8 * ((firstQ12 * firstQ12) + (secondQ12 * secondQ12))) >> 25;
            variancesQ8[i] = Bounded(varianceQ8 + ((drawnQ8 - varianceQ8) / FamilyTuning.RiskMemorySteps));
        }
    }
}
