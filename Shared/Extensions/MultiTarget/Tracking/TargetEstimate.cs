using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.MultiTarget;

/// <summary>The estimate of one of several targets.</summary>
internal sealed class TargetEstimate : Estimate
{
    public TrackState State;

    private int _target;

    public override int Target => _target;

    public void Describe(Source source, TrackState state)
    {
        _target = source.Id;
        State = state;
        X = source.Mean[Source.X];
        Y = source.Mean[Source.Y];
        U = source.Mean[Source.U];
        V = source.Mean[Source.V];
        VarX = Matrix.Gram(source.Factor, Source.Size, Source.X, Source.X);
        CovXY = Matrix.Gram(source.Factor, Source.Size, Source.X, Source.Y);
        VarY = Matrix.Gram(source.Factor, Source.Size, Source.Y, Source.Y);
    }
}
