using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>
/// The auxiliary particle filter (Vemula 3.6.4): parents are chosen by how well their expected next position fits the new
/// readings, and the children's weights are divided by that fit. With clock offsets it is Liu and West's filter (9.3.2).
/// </summary>
internal sealed class AuxiliaryFilter : BayesianFilter
{
    // Liu and West's a.
    private const int KeepQ12 = 3277;

    private readonly int[] _promise;

    // How far a step's noise takes a particle from its expected position. The first look allows for it, or sharp readings
    // would choose parents by a fit that their children do not inherit.
    private readonly long _stray;

    public AuxiliaryFilter(FilterSetup setup)
        : base(setup, KeepQ12)
    {
        _promise = Selection.Carry(new int[Cloud.Count]);
        _stray = Fixed.Sqrt(NoiseVariance + Motion.StepVariance);
    }

    protected override void Move(ReadingSet readings)
    {
        int[] promise = _promise;
        int[] costs = Cloud.NegLogWeight;
        System.Array.Copy(costs, promise, promise.Length);
        AddCosts(readings, Unknown.OneQ16, _stray, costs);
        Temper();
        for (int i = 0; i < costs.Length; i++)
        {
            promise[i] -= costs[i];
        }

        // A child's weight is its parent's, over the chance with which that parent was chosen.
        Selection.Resample(Random);
        System.Array.Copy(promise, costs, promise.Length);
        base.Move(readings);
    }
}
