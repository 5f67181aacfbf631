using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>
/// The auxiliary particle filter (Vemula 3.6.4): parents are chosen by how well their expected next position fits the new
/// readings, and the children's weights are divided by that fit. With clock offsets it is Liu and West's filter (9.3.2).
/// </summary>
internal sealed class AuxiliaryFilter : BayesianFilter
{
    private readonly int[] _firstStage;

    // How far a step's process noise takes a particle from its expected position. The first-stage weights allow for it, or
    // informative readings would choose parents by a fit that their children do not inherit.
    private readonly long _stepSigma;

    public AuxiliaryFilter(FilterSetup setup)
        : base(setup, FamilyTuning.ShrinkageQ12)
    {
        _firstStage = Selection.Carry(new int[Cloud.Count]);
        _stepSigma = Fixed.Sqrt(NoiseVariance + Motion.StepVariance);
    }

    protected override void Move(ReadingSet readings)
    {
        int[] firstStage = _firstStage;
        int[] negLogs = Cloud.NegLogWeight;
        System.Array.Copy(negLogs, firstStage, firstStage.Length);
        AddNegLogs(readings, Unknown.OneQ16, _stepSigma, negLogs);
        Temper();
        for (int i = 0; i < negLogs.Length; i++)
        {
            firstStage[i] -= negLogs[i];
        }

        // A child's weight is its parent's, over the chance with which that parent was chosen.
        Selection.Resample(Random);
        System.Array.Copy(firstStage, negLogs, firstStage.Length);
        base.Move(readings);
    }
}
